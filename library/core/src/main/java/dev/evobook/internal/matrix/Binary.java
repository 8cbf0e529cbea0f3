package dev.evobook.internal.matrix;

/** The elementwise functions of two matrices. Comparisons give 1 or 0. */
enum Binary {
  ADD,
  SUB,
  MUL,
  DIV,
  MIN,
  MAX,
  LESS,
  EQUAL
}
