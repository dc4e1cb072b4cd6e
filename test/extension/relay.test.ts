import { expect, test } from "vitest";
import { Relay } from "../../src/extension/relay";

function slowPage(): { relay: Relay<number>; received: number[]; draw(): void } {
  const received: number[] = [];
  let drawn = (): void => undefined;
  const relay = new Relay<number>((report) => {
    received.push(report);
    return new Promise((resolve) => (drawn = resolve));
  });
  return { relay, received, draw: () => drawn() };
}

test("while a report is being drawn, only the latest of the later ones is kept", async () => {
  const { relay, received, draw } = slowPage();
  for (const report of [1, 2, 3]) relay.send(report);
  expect(received).toEqual([1]);
  draw();
  await expect.poll(() => received).toEqual([1, 3]);
});

test("a flush delivers the waiting report at once, and only once", () => {
  const { relay, received } = slowPage();
  for (const report of [1, 2]) relay.send(report);
  void relay.flush();
  void relay.flush();
  expect(received).toEqual([1, 2]);
});
