           EXEC SQL DECLARE ORDERS TABLE
           ( ORDER_NO                       INTEGER NOT NULL,
             PART_NO                        CHAR(6) NOT NULL,
             QUANTITY                       SMALLINT NOT NULL,
             AMOUNT                         DECIMAL(9, 2) NOT NULL,
             DUE_DATE                       DATE,
             REMARK                         VARCHAR(30)
           ) END-EXEC.
      * A row of the table ORDERS.
       01  DCLORDERS.
           10 ORDER-NO             PIC S9(9) USAGE COMP.
           10 PART-NO              PIC X(6).
           10 QUANTITY             PIC S9(4) USAGE COMP.
           10 AMOUNT               PIC S9(7)V99 USAGE COMP-3.
           10 DUE-DATE             PIC X(10).
           10 REMARK.
              49 REMARK-LEN        PIC S9(4) USAGE COMP.
              49 REMARK-TEXT       PIC X(30).
