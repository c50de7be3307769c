// The slider that replays an online plan's openings.

import { MARKS, data, requests } from "./data.js";
import { button, element, figure } from "./dom.js";
import { onPlanChange, showPlan, showsAnswer } from "./plan.js";

const PLAYING_MILLISECONDS = 8000;

/** @param {(openCount: number) => void} onStep is told how many sites are open, or Infinity for all */
export function replayControls(onStep) {
  const opened = data.open.length - data.given;
  const covered = requests.filter(({ kind }) => kind === "covered");
  const limits = { min: "0", max: String(opened), value: String(opened) };
  const range = element("input", { type: "range", ...limits, "aria-label": "Sites opened so far" });
  const caption = element("output", {});
  /** When the replay would have begun, or NaN while it is not playing. */
  let start = NaN;

  const update = () => {
    const [step, { total }] = [range.valueAsNumber, MARKS.covered];
    // The covered requests may be a sample, which then stands for them all.
    const share = covered.filter(({ from }) => from <= data.given + step).length / (covered.length || 1);
    const about = covered.length < total && share > 0 && share < 1 ? "about " : "";
    const reached = `${about}${figure(Math.round(share * total))} of ${figure(total + MARKS.unreachable.total)}`;
    caption.textContent = `${figure(step)} of ${figure(opened)} ${data.words.sites} opened, reaching ${reached} ${data.words.requests}`;
    caption.hidden = !showsAnswer();
    play.textContent = Number.isNaN(start) ? "Replay" : "Pause";
    onStep(step < opened ? data.given + step : Infinity);
  };
  const tick = () => {
    if (Number.isNaN(start)) return;
    range.valueAsNumber = Math.floor((opened * (performance.now() - start)) / PLAYING_MILLISECONDS);
    if (range.valueAsNumber >= opened) start = NaN;
    update();
    requestAnimationFrame(tick);
  };
  const play = button("Replay", "Replay the openings, or pause", () => {
    if (!showsAnswer()) showPlan(null);
    const played = (PLAYING_MILLISECONDS * (range.valueAsNumber % opened)) / opened;
    start = Number.isNaN(start) ? performance.now() - played : NaN;
    update();
    tick();
  });
  range.addEventListener("input", () => {
    start = NaN;
    if (!showsAnswer()) showPlan(null);
    update();
  });
  // A replay is of the answer, so any change of the plan ends it.
  onPlanChange(() => {
    if (!showsAnswer()) [start, range.valueAsNumber] = [NaN, opened];
    update();
  });
  update();
  return element("div", { class: "replay" }, play, range, caption);
}
