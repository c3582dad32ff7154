-- One row for each row of the seed, carried to Python models, since `dbt run` loads no seeds.
select * from {{ seed_rows('gridres_column_names') }}
