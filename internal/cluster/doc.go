// Package cluster keeps a split model in a folder that the tasks of a job array
// share: the parts, a manifest, a script for Slurm, and a result for each part.
//
// The tasks need no lock and no server. Each writes only its own result, by a
// rename, and a result counts only if it names its split and its part and
// matches its checksum.
package cluster
