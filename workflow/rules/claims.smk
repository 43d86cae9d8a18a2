rule check_claims:
    input:
        planned(plan.claims_inputs),
    output:
        summary=f"{RESULTS}/claims.csv",
        readable=f"{RESULTS}/claims.md",
        cases=f"{RESULTS}/tables/claim_cases.csv",
    log:
        f"{LOGS}/claims.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("check_claims.py")
