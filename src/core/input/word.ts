/**
 * One of some words, as a caller gives it. TypeScript widens a word kept in a variable or a list to `string`, so any
 * string passes here and the check at run time names a wrong one. The `& {}` keeps the words on offer in an editor.
 */
export type Word<Known extends string> = Known | (string & {});
