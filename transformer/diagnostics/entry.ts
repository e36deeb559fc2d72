/** One kind of problem. `text` gives the message and a line of help. */
export interface Entry<Details extends unknown[]> {
  code: string;
  severity: "error" | "warning";
  text: (...details: Details) => [message: string, help: string];
}

export function error<Details extends unknown[]>(code: string, text: Entry<Details>["text"]): Entry<Details> {
  return { code, severity: "error", text };
}

export function warning<Details extends unknown[]>(code: string, text: Entry<Details>["text"]): Entry<Details> {
  return { code, severity: "warning", text };
}
