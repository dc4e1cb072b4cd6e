import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "../controls/controls";
import type { Frame } from "./frame";
import { type Hint, type Point, Tooltip } from "./Tooltip";
import type { Move } from "./view";

export interface Gestures {
  /** What to say of the mark nearest to the pointer. */
  readonly hint?: (frame: Frame, pointer: Point) => Hint | undefined;
  readonly onPick?: (frame: Frame, pointer: Point) => void;
  /** Takes the left and right arrows, which then pan only with Shift. */
  readonly onStep?: (by: number) => void;
}

interface Props extends Gestures {
  readonly frame: Frame;
  readonly onMove?: (move: Move) => void;
  /** Given while the plot is zoomed. */
  readonly onReset?: () => void;
}

const CLICK_PIXELS = 4;
const KEY_PIXELS = 40;
const WHEEL_PIXELS_PER_DOUBLING = 200;
const KEY_MOVES: Readonly<Record<string, Move | undefined>> = {
  "+": { factor: 2 },
  "=": { factor: 2 },
  "-": { factor: 0.5 },
  ArrowLeft: { slide: { x: KEY_PIXELS, y: 0 } },
  ArrowRight: { slide: { x: -KEY_PIXELS, y: 0 } },
  ArrowUp: { slide: { x: 0, y: KEY_PIXELS } },
  ArrowDown: { slide: { x: 0, y: -KEY_PIXELS } },
};
const KEY_STEPS: Readonly<Record<string, number | undefined>> = { ArrowLeft: -1, ArrowRight: 1 };

/** Takes the pointer and the keys. It follows the pointer by itself, so that no mark is redrawn. */
export function Probe({ frame, hint, onPick, onStep, onMove, onReset }: Props): VNode {
  const [pointer, setPointer] = useState<Point>();
  const press = useRef<{ at: Point; dragged: boolean } | undefined>(undefined);
  const shown = pointer && hint?.(frame, pointer);
  const place = (event: MouseEvent): Point => ({ x: event.offsetX, y: event.offsetY });

  const follow = (event: PointerEvent): void => {
    const at = place(event);
    const held = press.current;
    if (!held || !onMove) return setPointer(at);
    const slide = { x: at.x - held.at.x, y: at.y - held.at.y };
    if (!held.dragged && Math.hypot(slide.x, slide.y) < CLICK_PIXELS) return;
    press.current = { at, dragged: true };
    setPointer(undefined);
    onMove({ slide });
  };
  const turn = (event: WheelEvent): void => {
    // The wheel scrolls the page until the plot has been clicked. A pinch arrives with Ctrl.
    const meant = event.ctrlKey || event.metaKey || document.activeElement === event.currentTarget;
    if (!onMove || !meant) return;
    event.preventDefault();
    onMove({ factor: 2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING), about: place(event) });
  };
  const type = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [step, move] = [KEY_STEPS[event.key], KEY_MOVES[event.key]];
    if (step && onStep && !event.shiftKey) onStep(step);
    else if (move && onMove) onMove(move);
    else if (event.key === "0" && onReset) onReset();
    else return;
    event.preventDefault();
  };
  const keys = [onStep && "Arrows choose a value.", onMove && "Plus and minus zoom, and 0 resets."];
  const keyed = onStep !== undefined || onMove !== undefined;
  const { left, top, width, height } = frame;
  return (
    <div
      class="plot-layer"
      style={{ left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` }}
    >
      <div
        class={onMove ? "probe movable" : "probe"}
        role={keyed ? "application" : undefined}
        aria-label={keyed ? `Plot area. ${keys.filter(Boolean).join(" ")}` : undefined}
        tabIndex={keyed ? 0 : undefined}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          press.current = { at: place(event), dragged: false };
        }}
        onPointerMove={follow}
        onPointerUp={(event) => press.current?.dragged === false && onPick?.(frame, place(event))}
        onLostPointerCapture={() => (press.current = undefined)}
        onPointerLeave={() => setPointer(undefined)}
        onDblClick={onReset}
        onWheel={turn}
        onKeyDown={type}
      >
        {shown && <Tooltip hint={shown} within={frame} />}
      </div>
      {onMove && <ZoomButtons onMove={onMove} onReset={onReset} />}
    </div>
  );
}

function ZoomButtons({ onMove, onReset }: Pick<Props, "onMove" | "onReset">): VNode {
  const by = (factor: number) => () => onMove?.({ factor });
  return (
    <div class="zoom-buttons">
      {onReset && <Button kind="quiet" icon="discard" title="Reset Zoom (0)" onClick={onReset} />}
      <Button kind="quiet" icon="zoom-out" title="Zoom Out (−)" onClick={by(0.5)} />
      <Button kind="quiet" icon="zoom-in" title="Zoom In (+, or Ctrl+scroll)" onClick={by(2)} />
    </div>
  );
}
