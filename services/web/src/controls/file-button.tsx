import type { ReactNode } from "react";

interface Props {
  multiple?: boolean;
  onPick: (files: File[]) => void;
  children: ReactNode;
}

export function FileButton({ multiple, onPick, children }: Props): ReactNode {
  return (
    <label className="button">
      {children}
      <input
        className="unseen"
        type="file"
        multiple={multiple}
        onChange={({ target }) => {
          onPick([...(target.files ?? [])]);
          // Picking the same file again must count as a change.
          target.value = "";
        }}
      />
    </label>
  );
}
