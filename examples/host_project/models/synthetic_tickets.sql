-- One row for each synthetic ticket. In your project this would be a source.
select tickets.*
from (
    values
    ('T1', timestamp '2024-03-04 09:00', timestamp '2024-03-04 10:00', 120, 'Animal', false),
    ('T2', timestamp '2024-05-21 18:00', timestamp '2024-05-21 22:00', 800, 'Tree', false),
    ('T3', timestamp '2024-05-21 18:30', timestamp '2024-05-22 00:30', 300, 'Tree', false),
    ('T4', timestamp '2024-05-21 23:00', timestamp '2024-05-22 02:00', 50, 'Wind', false),
    ('T5', timestamp '2024-06-10 08:00', timestamp '2024-06-10 12:00', 4000, 'Exercise', true),
    ('T6', timestamp '2024-09-02 14:00', timestamp '2024-09-02 14:30', 20, 'Equipment', false)
) as tickets (ticket, opened, closed, meters, reason, is_drill)
