package org.wardcast.projection.internal;

import org.wardcast.core.Disease;

/**
 * Settles which value of a step counts. In a file, a value that is stated or estimated goes before
 * that of its disease. A disease that is asked for later goes before both, where it differs.
 */
record Diseases(Disease inFile, Disease asked) {
  boolean replaces(Disease.Interval step) {
    return !asked.value(step).equals(inFile.value(step));
  }
}
