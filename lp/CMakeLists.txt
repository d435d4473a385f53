add_library(hitless_lp STATIC
  branch_and_bound.cpp
  dense_pivots.cpp
  dense_simplex.cpp
  dictionary.cpp
  dual.cpp
  elimination.cpp
  gomory.cpp
  lu.cpp
  primal.cpp
  problem.cpp
  root.cpp
  scaling.cpp
  simplex.cpp
  tableau.cpp
)
