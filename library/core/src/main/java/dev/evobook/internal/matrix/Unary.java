package dev.evobook.internal.matrix;

/** The elementwise functions of one matrix. */
enum Unary {
  ABS,
  EXP,
  FLOOR,
  LOG,
  ROUND,
  SQRT,
  TAN
}
