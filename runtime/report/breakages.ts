export const reports = { count: 0 };

/** The last report about each object that has not been seen valid since. */
export const broken = new WeakMap<object, { member: string; count: number; logged: boolean }>();
