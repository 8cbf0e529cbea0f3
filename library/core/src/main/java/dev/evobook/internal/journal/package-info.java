/** The SQLite file that holds a problem's evaluations. It uses the layers up to batch. */
package dev.evobook.internal.journal;
