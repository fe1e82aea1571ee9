import { useMutation } from "@tanstack/react-query";
import { PenTool, Search } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { exportPage } from "../api/compounds.js";
import { entriesOf, Options } from "../controls/form.js";
import { Dialog } from "../controls/overlays.js";
import { Problem } from "../controls/states.js";
import type { Sketch } from "../sketcher/sketch.js";
import { Sketcher } from "../sketcher/sketcher.js";
import { type Changes, NO_SEARCH, searchedIds, useAddress } from "./address.js";

const SEARCH_TYPES = new Map([
  ["sss", "Substructure"],
  ["sim", "Similarity"],
  ["dup", "Same compound"],
]);
const THRESHOLDS = ["0.2", "0.3", "0.4", "0.5", "0.6", "0.7", "0.8", "0.9"];

export const isDrawn = (structure: string | undefined): boolean => structure?.includes("\n") ?? false;

/** Any text can be an ID, even one that reads as SMILES, so the hub is asked first. */
async function interpret(text: string, searchType: string): Promise<Changes> {
  if (text === "") return {};
  if (/^(InChIKey=)?[A-Z]{14}-[A-Z]{10}-[A-Z]$/.test(text)) return { structure: text, searchType: "dup" };
  const readings = (/\s/.test(text) ? [text.split(/[\s,]+/), [text]] : [[text]]).flatMap((ids) => [
    { registration_ids: ids },
    { external_ids: ids },
  ]);
  const answers = await Promise.all(readings.map((reading) => exportPage({ ...reading, limit: 0 })));
  const asIds = readings[answers.findIndex(({ total }) => total > 0)];
  if (asIds) return asIds;
  return /^VXN-\d/i.test(text) ? { registration_ids: text } : { structure: text, searchType };
}

export function SearchBar(): ReactNode {
  const { filters, change } = useAddress();
  const { structure, threshold = 0.5 } = filters;
  const [nextType, setNextType] = useState("sss");
  const searchType = filters.searchType ?? nextType;
  const [drawing, setDrawing] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const shown = isDrawn(structure) ? "" : (structure ?? searchedIds(filters)?.join(" ") ?? "");
  const show = (search: Changes): void => change({ ...NO_SEARCH, threshold: filters.threshold?.toString(), ...search });
  const search = useMutation({ mutationFn: (text: string) => interpret(text, searchType), onSuccess: show });

  useEffect(() => {
    if (input.current) input.current.value = shown;
  }, [shown, structure]);
  useEffect(() => {
    function focus(event: KeyboardEvent): void {
      if (
        event.key !== "/" ||
        (event.target as Element).closest("input:not([type=checkbox]), textarea, select, dialog")
      )
        return;
      event.preventDefault();
      input.current?.select();
    }
    document.addEventListener("keydown", focus);
    return () => document.removeEventListener("keydown", focus);
  }, []);

  const typePicker = (
    <select
      aria-label="Search type"
      value={searchType}
      onChange={({ target: { value } }) => {
        setNextType(value);
        if (structure) change({ searchType: value });
      }}
    >
      <Options values={[...SEARCH_TYPES.keys()]} label={(type) => SEARCH_TYPES.get(type) ?? type} />
    </select>
  );
  return (
    <>
      <form
        className="search"
        role="search"
        onSubmit={(event) => {
          event.preventDefault();
          search.mutate(entriesOf(event.currentTarget).text("text").trim());
        }}
      >
        <label className="search-box">
          <Search />
          <input
            ref={input}
            name="text"
            aria-label="Search"
            placeholder="SMILES, SMARTS or ID"
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
          />
          <kbd aria-hidden>/</kbd>
        </label>
        {typePicker}
        {filters.searchType === "sim" && (
          <select
            aria-label="Least similarity"
            value={threshold}
            onChange={({ target }) => change({ threshold: target.value })}
          >
            <Options values={new Set([...THRESHOLDS, String(threshold)].sort())} label={(value) => `≥ ${value}`} />
          </select>
        )}
        <button type="button" onClick={() => setDrawing(true)}>
          <PenTool />
          Draw
        </button>
      </form>
      <Problem error={search.error} />
      {drawing && (
        <DrawDialog
          initial={structure}
          onClose={() => setDrawing(false)}
          onDrawn={(molfile) => show({ structure: molfile, searchType })}
        >
          {typePicker}
        </DrawDialog>
      )}
    </>
  );
}

interface DrawProps {
  initial: string | undefined;
  onDrawn: (molfile: string) => void;
  onClose: () => void;
  children: ReactNode;
}

function DrawDialog({ initial, onDrawn, onClose, children }: DrawProps): ReactNode {
  const [sketch, setSketch] = useState<Sketch>();
  const finish = useMutation({
    async mutationFn() {
      const molfile = await sketch?.read();
      if (!molfile) throw new Error("Draw something to search for.");
      onDrawn(molfile);
      onClose();
    },
  });
  return (
    <Dialog title="Draw a query" size="large" onClose={onClose}>
      <Sketcher initial={initial} onReady={setSketch} />
      <Problem error={finish.error} />
      <div className="actions">
        {children}
        <button className="primary" disabled={!sketch} onClick={() => finish.mutate()}>
          Search
        </button>
      </div>
    </Dialog>
  );
}
