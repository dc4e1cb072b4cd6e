/** The parts of package.json's `contributes` that follow from the catalogue. */

const EXTENSIONS = ["mtx", "mm", "json", "jsonc", "csv", "tsv", "txt", "dat", "npy", "npz"];
const COMPRESSED = ["mtx.gz", "mm.gz"];
/** Files that nobody reads as text open in the inspector. */
const OWNED = ["npy", "npz", "matrix-result.json", ...COMPRESSED];

/** These tasks stand in the context menu itself, and the rest in its submenu. */
const PROMINENT = ["svd", "eig"];
const SUBMENU = "matrixInspector.more";

const INSPECT = { id: "inspect", title: "Inspect Matrix" };
/** These head the submenu. */
const CHOOSERS = [
  { id: "runMethod", title: "Run Method…" },
  { id: "compareMethods", title: "Compare Methods…" },
  { id: "compareMatrices", title: "Compare Matrices…" },
];
const GALLERY = { id: "gallery", title: "New Matrix from Gallery…" };
/** Commands that are not in the context menu. */
const OTHERS = [
  GALLERY,
  { id: "stop", title: "Stop and Keep What Has Converged" },
  { id: "cancel", title: "Cancel Computation" },
  { id: "showLog", title: "Show Log" },
];

const commandOf = ({ id }) => `matrixInspector.${id}`;
const globOf = (extensions) => `*.{${extensions.join(",")}}`;

export function contributions({ tasks, methods }) {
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
    commands: [...direct, ...rest, ...CHOOSERS, ...OTHERS].map((entry) => ({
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
      "file/newFile": [{ command: commandOf(GALLERY), group: "file" }],
      [SUBMENU]: [
        ...CHOOSERS.map((entry, order) => ({
          command: commandOf(entry),
          group: `methods@${order + 1}`,
        })),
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
    configuration: { title: "Matrix Inspector", properties: settings(tasks, methods) },
  };
}

function settings(tasks, methods) {
  const choiceFor = (task) => {
    const own = methods.filter((method) => method.task === task.id);
    return { type: "string", enum: ["auto", ...own.map(({ id }) => id)] };
  };
  return {
    "matrixInspector.threads": {
      type: "integer",
      default: 0,
      minimum: 0,
      description: "The most threads that a computation may use. 0 stands for one per core.",
    },
    "matrixInspector.memoryLimit": {
      type: "number",
      default: 0,
      minimum: 0,
      description:
        "The working memory that a computation may use, in MB. A method that needs more is " +
        "refused before it starts. 0 stands for 80% of the machine's, up to 4200 MB.",
    },
    "matrixInspector.defaultMethods": {
      type: "object",
      default: {},
      properties: Object.fromEntries(tasks.map((task) => [task.id, choiceFor(task)])),
      additionalProperties: false,
      description:
        "The method that each task starts with. Where it does not fit the matrix, one is chosen automatically.",
    },
    "matrixInspector.keepWarm": {
      type: "boolean",
      default: true,
      description:
        "Keeps two idle threads for two minutes after a computation, so that the next inspector opens sooner.",
    },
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
