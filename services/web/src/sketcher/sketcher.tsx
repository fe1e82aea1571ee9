import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { Loading, Problem } from "../controls/states.js";
import type { Sketch } from "./sketch.js";

interface Props {
  initial?: string | null;
  onReady: (sketch: Sketch) => void;
  onChange?: (molfile: string) => void;
}

const PAUSE_MS = 200;

/** Ketcher, in a frame: nothing of it loads until this is shown, and it runs under a policy of its own. */
export function Sketcher({ initial, onReady, onChange }: Props): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [ready, setReady] = useState(false);
  const [problem, setProblem] = useState<string>();
  const report = useEffectEvent((molfile: string) => onChange?.(molfile));
  const start = useEffectEvent(async (sketch: Sketch) => {
    if (initial) await sketch.write(initial);
    setReady(true);
    onReady(sketch);
  });

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    let timer: number | undefined;
    let latest = 0;
    const fail = (error: unknown): void => setProblem(String(error));
    async function read(sketch: Sketch): Promise<void> {
      const turn = ++latest;
      const molfile = await sketch.read();
      if (turn !== latest || signal.aborted) return;
      setProblem(undefined);
      report(molfile);
    }
    function connect(event: Event): void {
      const sketch = (event as CustomEvent<Sketch>).detail;
      const changed = (): void => {
        clearTimeout(timer);
        timer = window.setTimeout(() => void read(sketch).catch(fail), PAUSE_MS);
      };
      // Only what the user does counts as a change, not the loading of the first structure.
      start(sketch).then(() => sketch.onChange(changed), fail);
    }
    frame.current?.addEventListener("sketch", connect, { signal });
    frame.current?.addEventListener("sketch-error", (event) => fail((event as CustomEvent<string>).detail), { signal });
    return () => {
      listening.abort();
      clearTimeout(timer);
    };
  }, []);

  return (
    <div className="sketcher" aria-busy={!ready}>
      <iframe ref={frame} src="/sketcher" title="Structure editor" />
      {!ready && !problem && <Loading what="Loading the structure editor" />}
      <Problem error={problem} />
    </div>
  );
}
