/** Reading a problem's journal. It uses solutions, and nothing of problems or searchers. */
package dev.evobook.journal;
