import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Request } from "../../src/jobs/request";
import { capitalize } from "../chart/format";
import { Button, type Choice, Select } from "../controls/controls";
import { SaveResult } from "../export/SaveResult";
import { host } from "../host/connection";
import { isBusy, useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import { useRemembered } from "../host/remembered";
import { OptionsForm } from "./OptionsForm";
import "./toolbar.css";

/** Edits a draft of the next request, and runs it. */
export function Toolbar(): VNode | null {
  const inspection = useInspection();
  const { catalogue, request, names, defaultMethods } = inspection;
  const [draft, setDraft] = useState<Request>(request ?? { task: catalogue.tasks[0]?.id });
  const [showOptions, setShowOptions] = useRemembered("options", false);
  useLayoutEffect(() => request && setDraft(request), [JSON.stringify(request)]);
  const methods = useMethodChoices(draft);
  const task = catalogue.tasks.find(({ id }) => id === draft.task);
  if (!task) return null;

  const tasks = catalogue.tasks.map(({ id, title, summary }) => ({
    value: id,
    label: title.replace(/^Compute /, ""),
    title: summary,
  }));
  const chooseMethod = (method: string): void => {
    // The options of one method mean nothing to the next.
    const kept = Object.entries(draft.options ?? {}).filter(([name]) =>
      task.options?.some((option) => option.name === name),
    );
    setDraft({ ...draft, method, options: Object.fromEntries(kept) });
  };
  const preferred = methods.find(({ value }) => value === defaultMethods[task.id]);
  const method = draft.method ?? (preferred?.disabled === false ? preferred.value : "auto");
  const run = (): void => host.notify("run", draft);
  return (
    <div>
      <div class="toolbar" role="group" aria-label="Computation">
        <Select
          label="Task"
          value={task.id}
          choices={tasks}
          onChange={(task) => setDraft({ task })}
        />
        <Select label="Method" value={method} choices={methods} onChange={chooseMethod} />
        {task.inputs.length > 1 && (
          <Button
            icon="file"
            title={`Choose the ${task.inputs[1]}`}
            onClick={() => host.notify("chooseSecondInput", task.id)}
          >
            {names[1] ?? `${capitalize(task.inputs[1])}…`}
          </Button>
        )}
        <Button
          kind="quiet"
          icon="settings"
          title="Options"
          expanded={showOptions}
          onClick={() => setShowOptions(!showOptions)}
        />
        <Button
          kind="quiet"
          icon="git-compare"
          title="Compare with Other Methods or Another Matrix…"
          onClick={() => host.notify("compare", draft)}
        />
        <SaveResult />
        {isBusy(inspection) ? (
          <Button icon="debug-stop" onClick={() => host.notify("cancel", undefined)}>
            Cancel
          </Button>
        ) : (
          <Button kind="primary" icon="play" onClick={run}>
            Run
          </Button>
        )}
      </div>
      {showOptions && (
        <OptionsForm
          task={task}
          methodId={method}
          draft={draft}
          onChange={setDraft}
          onSubmit={run}
        />
      )}
    </div>
  );
}

/** The task's methods. Those that cannot take this problem are disabled, and say why. */
function useMethodChoices({ task, k, which, near, vectors }: Request): Choice[] {
  const { catalogue } = useInspection();
  const fits = useQuery("fits", { task, k, which, near, vectors });
  const named = catalogue.methods
    .filter((method) => method.task === task)
    .map(({ id, title, when }) => {
      const fit = fits.pending ? undefined : fits.reply?.find(({ method }) => method === id);
      const obstacle = fit?.obstacle && `Does not fit: ${fit.obstacle}.`;
      return { value: id, label: title, title: obstacle ?? when, disabled: obstacle !== undefined };
    });
  const title = "Chooses a method from the structure of the matrix, and says why.";
  return [{ value: "auto", label: "Automatic", title }, ...named];
}
