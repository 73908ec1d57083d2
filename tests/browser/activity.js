// Loaded before the page's own scripts. It tells the test driver when the page has nothing more to do.
(() => {
  // Fields of Streamlit's BackMsg and ForwardMsg.
  const RERUN_SCRIPT = 11;
  const NEW_SESSION = 4;
  const SCRIPT_FINISHED = 6;
  const FINISHED_EARLY_FOR_RERUN = 2;
  // Timers up to this length put off a request. Longer ones retry or tidy up.
  const LONGEST_DEBOUNCE_MS = 250;

  // The top-level fields of a protocol buffer, each with its value if that is a number, or else its length.
  function fieldsOf(bytes) {
    let position = 0;
    function varint() {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        const byte = bytes[position++];
        value += (byte & 127) * scale;
        if (!(byte & 128)) return value;
      }
    }
    const fields = new Map();
    while (position < bytes.length) {
      const tag = varint();
      const value = varint();
      fields.set(tag >> 3, value);
      if ((tag & 7) === 2) position += value;
    }
    return fields;
  }

  const activity = { requests: 0, run: "asked", timers: new Set() };

  window.WebSocket = class extends WebSocket {
    constructor(...options) {
      super(...options);
      this.addEventListener("message", ({ data }) => {
        const fields = fieldsOf(new Uint8Array(data));
        if (fields.has(NEW_SESSION)) activity.run = "started";
        const hasEnded = fields.has(SCRIPT_FINISHED) && fields.get(SCRIPT_FINISHED) !== FINISHED_EARLY_FOR_RERUN;
        if (hasEnded && activity.run === "started") activity.run = "ended";
      });
    }

    send(bytes) {
      if (fieldsOf(bytes).has(RERUN_SCRIPT)) {
        activity.requests++;
        activity.run = "asked";
      }
      super.send(bytes);
    }
  };

  const { setTimeout: startTimer, clearTimeout: stopTimer } = window;
  window.setTimeout = (callback, delay = 0, ...values) => {
    const timer = startTimer(() => {
      activity.timers.delete(timer);
      callback(...values);
    }, delay);
    if (delay <= LONGEST_DEBOUNCE_MS) activity.timers.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => {
    activity.timers.delete(timer);
    stopTimer(timer);
  };

  // What the page is still doing, or "" if nothing.
  activity.busyWith = () => {
    if (activity.run !== "ended") return `a run that is ${activity.run}`;
    if (!document.querySelector('[data-test-script-state="notRunning"]')) return "drawing the run";
    if (activity.timers.size) return "a timer";
    if (document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')) return "loading an element";
    // A click on something that is still sliding open can miss it. There is no need to watch it slide.
    const isMoving = (animation) => animation.playState === "running" && animation.effect.getTiming().iterations <= 1;
    const moving = document.getAnimations().filter(isMoving);
    for (const animation of moving) animation.finish();
    return moving.length ? "an animation" : "";
  };

  // React acts on an event in the frames that follow it, so one quiet frame proves nothing.
  activity.settled = async (patience) => {
    const deadline = performance.now() + patience;
    for (let quietFrames = 0; quietFrames < 3; ) {
      await new Promise(requestAnimationFrame);
      const busyWith = activity.busyWith();
      if (busyWith && performance.now() > deadline) throw new Error(`The page is still busy with ${busyWith}.`);
      quietFrames = busyWith ? 0 : quietFrames + 1;
    }
  };

  window.activity = activity;
})();
