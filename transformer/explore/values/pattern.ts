// Strings that match a regular expression.
import RandExp from "randexp";
import type { Random } from "./random.js";

interface Generator {
  test: RegExp;
  source: RandExp;
}

/** By flags and source. It holds `undefined` for a pattern that cannot be read. */
const generators = new Map<string, Generator | undefined>();

const ASCII = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
/** The generator does not heed a lookahead, so what it gives is tested, and drawn again up to this often. */
const TRIES = 12;

export function stringMatching(pattern: string, flags: string, random: Random): string | undefined {
  const key = `${flags}/${pattern}`;
  if (!generators.has(key)) generators.set(key, generatorFor(pattern, flags));
  const generator = generators.get(key);
  if (!generator) return undefined;
  generator.source.randInt = (least, most) => least + random.below(most - least + 1);
  generator.source.max = random.pick([1, 3, 8]);
  for (let tries = 0; tries < TRIES; tries++) {
    const text = generator.source.gen();
    if (generator.test.test(text)) return text;
  }
  return undefined;
}

function generatorFor(pattern: string, flags: string): Generator | undefined {
  try {
    const test = new RegExp(pattern, flags.replace(/[gy]/g, ""));
    return { test, source: new RandExp(test.unicode ? withoutProperties(pattern) : pattern, flags) };
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The generator does not know `\p{Lu}` and its like, so each becomes the characters of ASCII that it matches. */
function withoutProperties(pattern: string): string {
  const spelt = (property: string): string =>
    ASCII.filter((character) => new RegExp(property, "u").test(character))
      .map((character) => `\\x${character.charCodeAt(0).toString(16)}`)
      .join("");
  return pattern.replace(/\[(?:\\.|[^\]\\])*\]|\\[pP]\{.*?\}|\\./g, (token) => {
    if (token.startsWith("[")) return token.replace(/\\[pP]\{.*?\}/g, spelt);
    return /^\\[pP]\{/.test(token) ? `[${spelt(token)}]` : token;
  });
}
