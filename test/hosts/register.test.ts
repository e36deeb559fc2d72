import { testLoading } from "../support/register.ts";

testLoading();
