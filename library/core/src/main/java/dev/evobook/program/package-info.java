/**
 * Another program as the model: its command, its folder, its processes and its outputs.
 *
 * <p>It may use problems and the layers below them, and knows no searcher.
 */
package dev.evobook.program;
