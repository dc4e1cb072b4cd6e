import { fromRows } from "./rows";

const parse = (text: string) =>
  fromRows(text.split(";").map((row) => row.trim().split(" ").map(Number)));

const target = parse("2 9 0; 1 4 1; 7 5 5; 7 8 7");

/** The pairs A, B of Papadimitriou (1993), Sections 3.5 and 3.6. */
export const examples = {
  perturbed: [target, parse("7.3 7.7 6.6; 7 4.8 5.1; 1 4.2 1; 1.6 9 0.5")],
  unrelated: [target, parse("10 6 5; 2 9 1; 8 2 3; 4 1 1")],
  shuffled: [
    parse("32 14 3 63 50; 24 22 1 56 4; 94 16 28 75 81; 19 72 42 90 54; 71 85 10 96 58"),
    parse("58 96 85 10 71; 81 75 16 28 94; 4 56 22 1 24; 54 90 72 42 19; 50 63 14 3 32"),
  ],
  fullRank: [parse("87 3; 93 57; 41 23"), parse("7 42; 52 9; 70 94")],
  rankOne: [parse("10 83; 52 58; 58 44"), parse("16 16; 65 65; 14 14")],
};
