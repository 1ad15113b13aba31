       SHOW-CODE.
           MOVE SQLCODE TO SHOWN
           DISPLAY "  code" SHOWN " " SQLSTATE.
