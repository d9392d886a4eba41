// Package pald computes partitioned local depth (Berenhaut, Moore and Melvin, PNAS 2022):
// from pairwise distances to cohesion, strong ties and communities, with no parameter to tune.
//
// # Five calls
//
// Most programs need no more than these:
//
//   - [Dense] makes a [Matrix] of the distances that you have, without a copy.
//   - [StrongTies] gives the strong ties and the communities. It is the fastest.
//   - [Clusters] finds the groups inside a community that holds most points.
//   - [Cohesion] gives the whole cohesion matrix, and from it the depths.
//   - [NewModel] gives a [Model], whose Place says where new points belong.
//
// For example:
//
//	net, err := pald.StrongTies(ctx, pald.Dense(distances, n))
//	if err != nil {
//		return err
//	}
//	fmt.Println(net.Communities())
//
// No option is needed. For a million points, [Approximate] asks for an estimate. Below this package, distance and graph
// make distances from points and from edges, input and output read and write files, and plot and report draw.
//
// The other calls are for less or for more: [Depths], [CohesionRows] and [WriteCohesion] never hold the matrix, [Analyze] starts
// from a cohesion matrix that you have, [Estimate] gives the time and memory of a call, and [Reference] is the definition.
//
// # What is computed
//
// With d[z,x] for how far z is from x:
//
//	focus       U(x,y) = { z : d[z,x] <= d[y,x] or d[z,y] <= d[x,y] }
//	cohesion    C[x,z] = 1/(n-1) * sum over y != x with z in U(x,y) of s / |U(x,y)|,
//	            where s = 1 if d[z,x] < d[z,y], 1/2 if they are equal, and else 0
//	depth       the sum of a row of C
//	threshold   half the mean of the diagonal of C
//	strong tie  min(C[x,z], C[z,x]) >= threshold; within 1e-12, relative, counts as equal
//	community   a connected component of the strong ties
//	isolated    a point whose mutual cohesion with every other point is 0
//
// # Promises
//
// They hold for every algorithm, instruction set and number of threads.
//
//   - Distances are compared exactly as given. -0 equals 0, and +Inf is a distance, equal to itself.
//   - Each entry of C is within 1e-5 of the mean diagonal of its true value in single precision,
//     and within 1e-12 in double. An entry is 0 if and only if its true value is.
//   - Strong ties and communities computed from distances are the same in either precision.
//   - The same call on the same machine gives the same bits, whatever the number of threads.
//   - Inputs are never modified, and every function is safe to call from many goroutines.
//   - A cancelled context ends a call within 100 ms, with the context's error.
//
// Points, rows and communities count from 0.
package pald
