/** Says what was skipped and why. In CI a skipped test is a failure. */
module.exports = class SkipReporter {
  onRunComplete(_contexts, { testResults, numPassedTests, numFailedTests, numPendingTests }) {
    const reasons = new Map();
    for (const { fullName, status } of testResults.flatMap((file) => file.testResults)) {
      const reason = status === "pending" && /\[skipped: (.*?)\]/.exec(fullName)?.[1];
      if (reason) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
    }
    for (const [reason, count] of reasons) console.log(`${count} tests were skipped: ${reason}.`);
    console.log(`${numPassedTests} passed, ${numFailedTests} failed, ${numPendingTests} skipped`);
    if (process.env.UL_NO_SKIPS && numPendingTests > 0)
      this.error = new Error("Tests were skipped, and UL_NO_SKIPS is set.");
  }

  getLastError() {
    if (this.error) console.error(this.error.message);
    return this.error;
  }
};
