* The maximum is 2 * 3 + 4.
NAME          FORMS
OBJSENSE
MAX
OBJNAME
    GAIN
ROWS
 N  OTHER
 N  GAIN      $ the objective
 L  R1
 L  R2
COLUMNS
              'MARKER'                 'INTORG'
    X         GAIN                 2   $ per unit
              R1                   1
    M         MARKER                   INTEND
    Y         OTHER                9
              GAIN                 1   R2                   1
RHS
    B         R1                 3.5
              R2                   4
RANGES
    R         R2                   4
BOUNDS
 UP LIMITS    X                    8
 UP           Y                    9
ENDATA
