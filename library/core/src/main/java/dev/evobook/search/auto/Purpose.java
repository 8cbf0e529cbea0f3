package dev.evobook.search.auto;

/** Why a turn is given. The constants' names are part of the file format. */
enum Purpose {
  BEGIN("to begin"),
  AROUND("to look around the best"),
  ELSEWHERE("to look elsewhere"),
  POLISH("to polish the best");

  final String words;

  Purpose(String words) {
    this.words = words;
  }
}
