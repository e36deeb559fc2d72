// Dates, and the time zones in which runs take place.
import { type Value, code } from "../program/program.js";
import type { Drawing } from "./drawing.js";

/** Each with days on which its clocks change. Santiago's change at midnight, and Kolkata is off by half an hour. */
const CHANGES: Record<string, string[]> = {
  "America/New_York": ["2025-03-09", "2025-11-02"],
  "Europe/Berlin": ["2025-03-30", "2025-10-26"],
  "America/Santiago": ["2025-04-06", "2025-09-07"],
  "Australia/Sydney": ["2025-04-06", "2025-10-05"],
  "Asia/Kolkata": [],
};
const ENDS_OF_MONTHS = ["2024-02-29", "2024-12-31", "2025-01-31", "2025-02-28", "2025-03-31"];
const HOUR = 3_600_000;

export const ZONES = Object.keys(CHANGES);

/** A date near a change of the run's clock, or near the end of a month. */
export function drawAwkwardDate({ random, habits }: Drawing, simpler: Value): Value {
  const changes = CHANGES[habits.zone ?? ""] ?? [];
  habits.day ??= Date.parse(random.pick(changes.length > 0 && random.chance(0.7) ? changes : ENDS_OF_MONTHS));
  const days = random.pick([0, 0, 0, -1, -1, 1, 1, -2, 2, 7, -30, 365]);
  const text = new Date(habits.day + (days * 24 + random.pick([0, random.below(24)])) * HOUR).toISOString();
  const midnight = code(`new Date("${text.slice(0, 10)}")`, simpler);
  return text.includes("T00") ? midnight : code(`new Date("${text.slice(0, 16)}Z")`, midnight);
}
