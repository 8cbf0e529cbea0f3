/**
 * Follows the edits of a notebook, to warn of results that are out of date.
 *
 * <p>It may use the libraries, and knows no host kernel.
 */
package dev.evobook.kernel.internal.edit;
