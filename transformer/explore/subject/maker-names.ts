import type { Subject } from "./model.js";
import { shapesBelow, slotsIn } from "./parts.js";

/** Every name under which a maker from the setup module could serve a subject. */
export function makerNamesOf({ callables, instance }: Subject): Set<string> {
  const parameters = callables.flatMap((callable) => callable.parameters);
  const shapes = [...shapesBelow([instance ?? [], parameters.map((slot) => slot.guess ?? slot.shape)].flat())];
  const slots = [...parameters, ...shapes.flatMap(slotsIn)];
  return new Set([
    ...shapes.flatMap(({ name }) => name ?? []),
    ...slots.flatMap(({ typeName, aims = [] }) => [typeName ?? [], aims].flat()),
  ]);
}
