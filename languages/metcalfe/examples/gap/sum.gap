                CALL   sum
                STOP
sum             CALL   term
                FALSE  sum.3
sum.1           CALL
                MATCH  +
                FALSE  sum.2
                COPY
                CALL   term
                FALSE  sum.2
                EDIT   X
                EDIT   C
                EDIT   C
sum.2           RETURN
                FLAG   sum.1
sum.3           RETURN
term            ALPHA
                FALSE  term.1
                COPY
term.1          RETURN
END
