import { describe } from "vitest";
import { completionTests } from "../editor/completion.ts";
import { useEditor } from "../editor/editor.ts";
import { keystrokeTests } from "../editor/keystrokes.ts";
import { navigationTests } from "../editor/navigation.ts";
import { problemTests } from "../editor/problems.ts";
import { toolchain } from "./toolchain.ts";

describe.each([
  ["5.4", "editors"],
  ["5.9", "typescript-5"],
  ["6", "compilers"],
])("tsserver %s", (version, name) => {
  const editor = useEditor(toolchain(name), version);
  describe("problems", () => problemTests(editor));
  describe("completion", () => completionTests(editor));
  describe("navigation", () => navigationTests(editor));
  describe("keystrokes", () => keystrokeTests(editor));
});
