import { testRegister } from "../support/register.ts";

testRegister();
