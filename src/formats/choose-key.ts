import { FormatError } from "./source";
import { quote } from "./wording";

const KEYS_SHOWN = 8;

/** The refusal that makes the user choose among a source's matrices. */
export function askForKey(keys: readonly string[], asked?: string): FormatError {
  const more = keys.length > KEYS_SHOWN ? ", …" : "";
  const shown = keys.slice(0, KEYS_SHOWN).map(quote).join(", ") + more;
  const cause =
    asked === undefined
      ? `There are ${keys.length} matrices here`
      : `No matrix has the key ${quote(asked)}`;
  return new FormatError(`${cause}. Choose one by its key: ${shown}.`, { keys });
}
