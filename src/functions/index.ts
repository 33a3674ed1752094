// The script that registers the functions. The build appends each file's CustomFunctions.associate calls.
import "./basis";
import "./market";
import "./pricers";
import "./term-sheets";
