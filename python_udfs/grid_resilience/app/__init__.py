"""The shell around dbt: the commands, publishing, the report and the exports. No model imports it."""
