       MATCH  "a b"
       JUMP   nowhere
       CALL   nowhere
