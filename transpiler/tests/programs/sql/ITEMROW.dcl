           EXEC SQL DECLARE SHOP.ITEM TABLE
           ( ID INTEGER NOT NULL, NAME VARCHAR(12), PRICE DECIMAL(7, 2)
           ) END-EXEC
       01  ITEM.
           10  ID-NO           PIC S9(9) COMP.
           10  NAME.
               49  NAME-LEN    PIC S9(4) COMP.
               49  NAME-TEXT   PIC X(12).
           10  FILLER          PIC X.
           10  PRICE           PIC S9(5)V99 COMP-3.
       01  ITEM-NULLS.
           10  INDS            PIC S9(4) COMP OCCURS 3.
