export const drivers = {};
export const cases = {};
