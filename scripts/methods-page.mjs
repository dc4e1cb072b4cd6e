const INTRODUCTION = `# Methods

<!-- Written by \`npm run generate\` from src/jobs/catalogue. -->

Every task also has \`auto\`, the default, which picks a method from the structure of the entries and
says why. [Choosing a method](choosing.md) tells when to overrule it. Set an option in the
inspector's toolbar, or with \`--set NAME=VALUE\`.
`;

const row = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
const table = (head, rows) => [row(head), row(head.map(() => "---")), ...rows.map(row)].join("\n");
const code = (text) => `\`${text}\``;

function optionRows(owner, options = []) {
  return options.map((option) => [
    owner,
    code(option.name),
    option.choices?.map(code).join(", ") ?? option.type,
    option.default === undefined ? "" : code(option.default),
    option.description,
  ]);
}

function section(task, methods) {
  const options = [
    ...optionRows("any", task.options),
    ...methods.flatMap((method) => optionRows(code(method.id), method.options)),
  ];
  return [
    `## ${task.id}`,
    `**${task.title}.** ${task.summary} It takes ${task.inputs.join(" and ")}.`,
    table(
      ["Method", "When to pick it", "Accepts", "Source"],
      methods.map(({ id, when, accepts, source }) => [code(id), when, accepts, source]),
    ),
    ...(options.length
      ? [table(["Method", "Option", "Values", "Default", "Meaning"], options)]
      : []),
  ].join("\n\n");
}

/** The text of docs/methods.md. */
export function methodsPage({ tasks, methods }) {
  const sections = tasks.map((task) =>
    section(
      task,
      methods.filter((method) => method.task === task.id),
    ),
  );
  return `${INTRODUCTION}\n${sections.join("\n\n")}\n`;
}
