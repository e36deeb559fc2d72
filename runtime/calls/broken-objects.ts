// Remembers what has been reported, so that one break is not logged twice, nor blamed on a second call.

export interface EarlierReport {
  member: string;
  /** Its place among all reports, from 1. */
  number: number;
  /** It went to `onViolation`, and was not thrown. */
  wasLogged: boolean;
}

const lastReports = new WeakMap<object, EarlierReport>();
let count = 0;

export const reportCount = (): number => count;

/** The last report about an object that has not been seen valid since. */
export const lastReport = (target: object): EarlierReport | undefined => lastReports.get(target);

export function noteReport(target: object, member: string, wasLogged: boolean): void {
  lastReports.set(target, { member, number: ++count, wasLogged });
}

export function noteValid(target: object): void {
  if (count > 0) lastReports.delete(target);
}
