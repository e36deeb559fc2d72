export * from "../../files/tsconfig.js";
