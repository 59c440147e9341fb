"""What the include files of all solvers share: the job, the ids, the read-back and its audit."""
