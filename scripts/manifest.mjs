/** The parts of package.json's `contributes` that follow from the catalogue. */

const EXTENSIONS = ["mtx", "mm", "json", "jsonc", "csv", "tsv", "txt", "dat", "npy", "npz"];
const COMPRESSED = ["mtx.gz", "mm.gz"];
/** Files that nobody reads as text open in the inspector. */
const OWNED = ["npy", "npz", "matrix-result.json", ...COMPRESSED];

/** These tasks stand in the context menu itself, and the rest in its submenu. */
const PROMINENT = ["svd", "eig"];
const SUBMENU = "matrixInspector.more";

const INSPECT = { id: "inspect", title: "Inspect Matrix" };
const RUN_METHOD = { id: "runMethod", title: "Run Method…" };
/** Commands that are not in the context menu. */
const OTHERS = [{ id: "cancel", title: "Cancel Computation" }];

const commandOf = ({ id }) => `matrixInspector.${id}`;
const globOf = (extensions) => `*.{${extensions.join(",")}}`;

export function contributions({ tasks }) {
  const all = [...EXTENSIONS, ...COMPRESSED];
  const endings = all.map((extension) => extension.replace(".", "\\.")).join("|");
  const onFile = `resourceFilename =~ /\\.(${endings})$/i`;
  const direct = [...PROMINENT.flatMap((id) => tasks.filter((task) => task.id === id)), INSPECT];
  const rest = tasks.filter((task) => !direct.includes(task));
  const contextMenu = (when) =>
    [...direct.map((entry) => ({ command: commandOf(entry) })), { submenu: SUBMENU }].map(
      (item, order) => ({ ...item, when, group: `3_matrix@${order + 1}` }),
    );
  return {
    commands: [...direct, ...rest, RUN_METHOD, ...OTHERS].map((entry) => ({
      command: commandOf(entry),
      title: entry.title,
      category: "Matrix",
    })),
    submenus: [{ id: SUBMENU, label: "More Matrix Tasks" }],
    menus: {
      "explorer/context": contextMenu(`!explorerResourceIsFolder && ${onFile}`),
      "editor/context": contextMenu(
        `editorHasSelection || resourceScheme == untitled || ${onFile}`,
      ),
      [SUBMENU]: [
        { command: commandOf(RUN_METHOD), group: "methods" },
        ...rest.map((task, order) => ({
          command: commandOf(task),
          group: `tasks@${order + 1}`,
        })),
      ],
    },
    customEditors: [
      customEditor("editor", all, "option"),
      customEditor("defaultEditor", OWNED, "default"),
    ],
  };
}

function customEditor(id, extensions, priority) {
  return {
    viewType: commandOf({ id }),
    displayName: "Matrix Inspector",
    selector: [{ filenamePattern: globOf(extensions) }],
    priority,
  };
}
