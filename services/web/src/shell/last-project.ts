const KEY = "retort.project";

export function lastProject(): number | undefined {
  return Number(localStorage.getItem(KEY)) || undefined;
}

export function rememberProject(projectId: number): void {
  localStorage.setItem(KEY, String(projectId));
}
