import type { Family } from "../types";
import { eigTask } from "./task";

export const hermitianCore: Family = { tasks: [eigTask], methods: [] };
