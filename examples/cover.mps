* Cover three demands of one unit with groups of two. The LP costs 4.5, and the integer optimum 5.
NAME          COVER
ROWS
 N  COST
 G  A
 G  B
 G  C
COLUMNS
    START     'MARKER'                 'INTORG'
    AB        COST                 3   A                    1
    AB        B                    1
    BC        COST                 3   B                    1
    BC        C                    1
    CA        COST                 3   C                    1
    CA        A                    1
    A         COST                 2   A                    1
    END       'MARKER'                 'INTEND'
RHS
    RHS       A                    1   B                    1
    RHS       C                    1
ENDATA
