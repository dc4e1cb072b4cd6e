/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 39)}…` : text;
  return `"${shown.replace(/[\p{Cc}\p{Cf}]/gu, "\uFFFD")}"`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has locked it",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "its name is too long",
};

/** Why a file operation failed, as a clause; undefined for an error of another kind. */
export function systemCause(error: unknown): string | undefined {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? (SYSTEM_CAUSES[code] ?? `the system reports ${code}`) : undefined;
}
