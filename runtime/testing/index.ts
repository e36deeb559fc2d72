// `validated-by/testing`: what the programs and tests from `explore` need in order to put async calls in an order.
export { race } from "./race.js";
export { type Manual, type ManualCall, type Started, manual, pause, start } from "./steps.js";
