// Package network says who talks to whom, and with what weight.
//
// A [Graph] comes from a list of links ([New]) or from a named family ([Generate]). A [Mixing] puts
// weights on it, the same in every round or drawn afresh for each, and tells how fast they mix and
// which ε keeps the surplus methods stable. Both are immutable and safe for concurrent use, and
// all that is random in them follows from a seed.
//
// Agents are numbered from 0. An arc is a one-way link; an undirected link is two arcs. R is the
// row-stochastic matrix that receivers apply, and C the column-stochastic one that senders apply.
// Entry (i, j) of either is the weight on the arc from j to i.
package network
