rule check_claims:
    input:
        planned(plan.claims_inputs),
    output:
        summary=report(f"{RESULTS}/claims.csv", category="Claims", labels={"table": "claims.csv"}),
        readable=f"{RESULTS}/claims.md",
        page=f"{RESULTS}/report/claims.html",
        cases=f"{RESULTS}/tables/claim_cases.csv",
    log:
        f"{LOGS}/claims.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("check_claims.py")
