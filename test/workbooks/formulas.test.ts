import { callsUl, mayNeedArrays, storedFormula } from "../../src/workbooks/formulas";

test.each([
  ['=ul.value("UL.GRID(",A1:B9)', '=_xldudf_UL_VALUE("UL.GRID(",A1:B9)'],
  [
    "=IFNA(UL.FAIRCAP(A1,2%),NORM.S.DIST(1,TRUE))",
    "=_xlfn.IFNA(_xldudf_UL_FAIRCAP(A1,2%),_xlfn.NORM.S.DIST(1,TRUE))",
  ],
  ["=SUM(SORT(A1#))+ERROR.TYPE(B1)", "=SUM(_xlfn._xlws.SORT(_xlfn.ANCHORARRAY(A1)))+ERROR.TYPE(B1)"],
  [
    "=LET(x, rate, x*MAP(A1:A2,LAMBDA(y,y+fee)))",
    "=_xlfn.LET(_xlpm.x, rate, _xlpm.x*_xlfn.MAP(A1:A2,_xlfn.LAMBDA(_xlpm.y,_xlpm.y+fee)))",
  ],
  ["=@A1:A3+@INDEX(B:B,(1))", "=_xlfn.SINGLE(A1:A3)+_xlfn.SINGLE(INDEX(B:B,(1)))"],
])("%s is stored as %s", (typed, stored) => expect(storedFormula(typed)).toBe(stored));

test("only a formula that may work on arrays is stored as one", () => {
  expect(
    ["=A1+SUM(B1:B9)", "=SUM(A1:A3*B1:B3)", "=UL.DISCOUNT(1%,2)", "=MAX(ABS(A1:A3))"].map(mayNeedArrays),
  ).toEqual([false, true, true, true]);
});

test("a call of UL is told from text that looks like one", () => {
  expect(["=2*ul.annuity(A9)", '="UL.VALUE(" & 1', "='UL.X('!A1", undefined].map(callsUl)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});
