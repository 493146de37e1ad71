package org.skylike.core.fit;

import org.skylike.core.solve.Solution;

/** The solution for one map at one point of a round. */
public record SolvedItem(SolveTask.Item item, Solution solution) {}
