      * Branches on level 88s, which become a match where one enum has
      * them all.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. SIGNALS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  PHASE PIC X GLOBAL VALUE "M".
           88  EARLY VALUE "A".
           88  MIDDLE VALUE "B" THRU "Y".
           88  LATE VALUE "Z".
       01  CROSSING GLOBAL VALUE "RAG?".
           05  LAMP PIC X OCCURS 4.
               88  RED VALUE "R".
               88  AMBER VALUE "A".
               88  GREEN VALUE "G".
       01  I PIC 9.
       01  RESULT PIC S9.
       PROCEDURE DIVISION.
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 4
               EVALUATE TRUE
                   WHEN RED (I)
                   WHEN AMBER (I)
                       DISPLAY I " STOP"
      *            Only now may the traffic move.
                   WHEN GREEN (I)
                       DISPLAY I " GO"
                   WHEN OTHER
                       DISPLAY I " BROKEN"
               END-EVALUATE
           END-PERFORM
           EVALUATE TRUE
               WHEN RED (2) DISPLAY "SECOND IS RED"
               WHEN GREEN (3) DISPLAY "THIRD IS GREEN"
               WHEN OTHER DISPLAY "NEITHER"
           END-EVALUATE
           EVALUATE TRUE
               WHEN LATE DISPLAY "LATE"
               WHEN MIDDLE DISPLAY "FIRST OF TWO"
               WHEN MIDDLE OR EARLY DISPLAY "SECOND OF TWO"
           END-EVALUATE
           CALL "INNER" USING BY CONTENT "N"
           COMPUTE RESULT = I / I - (I - I) + - (- I)
           DISPLAY RESULT
           STOP RUN.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. INNER.
       DATA DIVISION.
       LINKAGE SECTION.
       01  ANSWER PIC X.
           88  AGREED VALUE "Y".
           88  REFUSED VALUE "N".
       PROCEDURE DIVISION USING ANSWER.
           IF AGREED DISPLAY "AGREED"
           ELSE IF REFUSED DISPLAY "REFUSED"
           ELSE DISPLAY "UNSURE".
           EVALUATE TRUE
               WHEN EARLY DISPLAY "EARLY"
               WHEN MIDDLE DISPLAY "MIDDLE"
               WHEN LATE DISPLAY "LATE"
           END-EVALUATE
           EVALUATE TRUE
               WHEN RED (2) DISPLAY "RED"
               WHEN AMBER (2) DISPLAY "AMBER"
               WHEN GREEN (2) DISPLAY "GREEN"
           END-EVALUATE
           GOBACK.
       END PROGRAM INNER.
       END PROGRAM SIGNALS.
