import { holdsChecks, markerOffsets } from "../../emit/marker.js";
import { parseFile } from "../../source/parse.js";

/** Whether a built file holds the marker as a string in its code. */
export function fileHoldsChecks(bytes: Buffer, file: string): boolean {
  if (!holdsChecks(bytes)) return false;
  // An executable, which has no comments to tell apart.
  if (bytes.includes(0) && !/\.[cm]?[jt]sx?$/i.test(file)) return true;
  const text = bytes.toString();
  if (!/\.html?$/i.test(file)) return isInCode(text, file);
  const scripts = text.matchAll(/<!--.*?-->|<script\b[^>]*>(.*?)<\/script\s*>/gis);
  return [...scripts].some(([, script]) => script && holdsChecks(script) && isInCode(script, file));
}

function isInCode(code: string, file: string): boolean {
  // Code that cannot be read has no comments, so that a doubt stops the release.
  const parsed = parseFile(code, /\.[cm]?tsx?$/i.test(file) ? file : "built.js");
  const comments = "comments" in parsed ? parsed.comments : [];
  let next = 0;
  return markerOffsets(code).some((at) => {
    while ((comments[next]?.end ?? Infinity) <= at) next++;
    return (comments[next]?.start ?? Infinity) >= at;
  });
}
