import { testKnownAnswers } from "./known-answers";

testKnownAnswers("auto");
