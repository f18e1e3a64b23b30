/** The page's element with this id. */
export function byId<T extends HTMLElement = HTMLInputElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element with the id "${id}".`);
  return element as T;
}

/** Writes text, never markup, and leaves the page alone when it is already there. */
export function setText(id: string, text: string | number): void {
  const element = byId(id);
  if (element.textContent !== `${text}`) element.textContent = `${text}`;
}

/** Calls `apply` with a control now, and whenever the user changes it. */
export function bind(id: string, apply: (control: HTMLInputElement) => void): void {
  const control = byId(id);
  control.addEventListener('input', () => apply(control));
  apply(control);
}

/** Fills a table's body. The first cell of each row is its heading. */
export function setRows(id: string, rows: string[][]): void {
  const cell = (text: string, column: number) =>
    Object.assign(document.createElement(column ? 'td' : 'th'), { textContent: text });
  byId(id).replaceChildren(
    ...rows.map((cells) => {
      const row = document.createElement('tr');
      row.append(...cells.map(cell));
      return row;
    }),
  );
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
