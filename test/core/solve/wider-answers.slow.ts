import { testKnownAnswers } from "./known-answers";

testKnownAnswers("full");
