import axe from "axe-core";
import { expect } from "vitest";

export async function seriousFindings(frame, within = "html") {
  if (!(await frame.evaluate(() => "axe" in window))) await frame.evaluate(axe.source);
  const { violations, passes } = await frame.evaluate(
    (within) => window.axe.run(within, { iframes: false, resultTypes: ["violations"] }),
    within,
  );
  expect(passes.length).toBeGreaterThan(0);
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    );
}
