// Besides their telemetry, frameworks ask the registry for newer releases, and some have no switch for that.
const { fetch } = globalThis;
globalThis.fetch = (target, ...rest) =>
  /^(data|file):|^http:\/\/(127\.0\.0\.1|localhost)\b/.test(target.url ?? target)
    ? fetch(target, ...rest)
    : Promise.reject(new Error("offline"));
