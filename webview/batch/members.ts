import type { BatchMember } from "../../src/jobs/result";
import { formatCount } from "../chart/format";
import { type Inspection, useInspection } from "../host/inspection";
import { Store, useStore } from "../host/store";
import type { Pictured } from "../pattern/matrices";

const chosenStore = new Store(0);

/** The matrices of a batch's result; none for any other. */
export function membersOf({ result, task }: Inspection): readonly BatchMember[] {
  return task?.batchOf ? ((result?.extra?.members ?? []) as BatchMember[]) : [];
}

export function nameOf({ name }: BatchMember, index: number): string {
  return name ?? `Matrix ${formatCount(index + 1)}`;
}

export function hasFailed({ passed, converged }: BatchMember): boolean {
  return passed === false || !converged;
}

/** The member that all the views follow. */
export function useMemberIndex(): [number, (index: number) => void] {
  const { length } = membersOf(useInspection());
  const within = (index: number): number => Math.max(0, Math.min(length - 1, index));
  return [within(useStore(chosenStore)), (index) => chosenStore.set(within(index))];
}

export function useChosenMember(): Pictured | undefined {
  const inspection = useInspection();
  const [index] = useMemberIndex();
  const member = membersOf(inspection).at(index);
  if (!member || inspection.inputs[0].absent) return undefined;
  const { rows, cols } = member;
  const { field } =
    inspection.inputs.find(({ name }) => name === member.name) ?? inspection.inputs[0];
  return { subject: { member: index }, name: nameOf(member, index), rows, cols, field };
}
