/** Of this package and of the solver, as in package.json. A test keeps them in step. */
export const VERSIONS = { "robust-uc": "0.2.0", highs: "1.15.4" };
