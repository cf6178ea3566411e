# Part of instance.pyx: finds out the form of a new instance, and how large its figures can get.


cdef inline void measure(Instance jobs, double waits) except *:
    """Set the flags and the figures. `waits` is the most time for setups and delays."""
    cdef double* capped = jobs.doubles(jobs.n + 1)
    cdef double total_due = 0, wait = 0, lateness, turn
    cdef int job, dated = 0
    jobs.regular = jobs.common_due_date = True
    for job in range(jobs.n):
        jobs.total_duration += jobs.p[job]
        if isnan(jobs.due[job]):  # never early, and below never late
            (<double*>jobs.earliness_weight)[job] = 0
        else:
            total_due += jobs.due[job]
            dated += 1
        jobs.common_due_date &= jobs.due[job] == jobs.due[0]
        jobs.has_releases |= jobs.release[job] > 0
        turn = jobs.due[job] if jobs.earliness_weight[job] > 0 else -INFINITY
        if jobs.has_pieces:
            turn = max(turn, jobs.rises_from[job])
        jobs.regular &= turn == -INFINITY
        wait = max(wait, jobs.release[job], turn)
    jobs.horizon = wait + jobs.idle + jobs.total_duration + waits
    for job in range(jobs.n):
        if isnan(jobs.due[job]):
            (<double*>jobs.due)[job] = jobs.horizon
        capped[job] = min(jobs.due[job], jobs.horizon)
        lateness = jobs.horizon + positive(-capped[job])
        jobs.span = max(jobs.span, lateness)
        jobs.total_weight += jobs.w[job] + jobs.earliness_weight[job]
        jobs.worst_cost += (jobs.w[job] + jobs.earliness_weight[job]) * lateness
    jobs.d = capped
    cdef double makespan = jobs.total_duration + 0.25 * jobs.n * jobs.mean_setup
    if makespan > 0 and dated:
        jobs.tardiness_factor = min(1, max(0, 1 - total_due / dated / makespan))

    cdef bint extras = (
        jobs.has_pieces or jobs.has_makespan_cost or jobs.has_changeover_costs
        or jobs.has_deadlines or jobs.arcs or jobs.has_non_preemptive or jobs.has_optional
        or jobs.coupled
    )
    jobs.convex = (jobs.convex or not jobs.has_pieces) and not (
        jobs.has_non_preemptive or jobs.makespan.break_slope
    )
    jobs.common_due_date &= not (jobs.regular or jobs.has_setups or jobs.has_releases or extras)
    jobs.plain = jobs.regular and not (jobs.has_setups or jobs.has_releases or extras)
    if extras:
        measure_extras(jobs)


cdef inline void measure_extras(Instance jobs) except *:
    """Add all that a sequence can cost beyond the V of each job, and put big-M above it."""
    cdef double off = jobs.clock_ahead[jobs.breaks] if jobs.breaks else 0
    cdef double total = 0, weight = 0, overruns = 0, dearest, rise, fall
    cdef const Piece* piece
    cdef double* cap
    cdef size_t index
    cdef int job
    if jobs.has_pieces:
        for job in range(jobs.n):
            piece, dearest, rise, fall = jobs.pieces[job] - 1, 0, 0, 0
            while piece < jobs.pieces[job] or piece.last < jobs.horizon:
                piece += 1
                dearest = max(dearest, greatest_term(piece, jobs.horizon, off))
                rise, fall = max(rise, piece.slope), max(fall, -piece.slope)
                if piece.break_slope:
                    jobs.clock_pace = 1 + off / max(jobs.index_end, jobs.horizon)
            if jobs.stairs != NULL:
                dearest += jobs.stairs[job].rate * jobs.stairs[job].period
            total, weight = total + dearest, weight + rise + fall
    if jobs.has_pieces or jobs.has_optional:
        jobs.cap = cap = jobs.doubles(jobs.n)
        for job in range(jobs.n):
            cap[job] = find_cap(jobs, job)
    jobs.span = max(jobs.span, jobs.horizon + off)
    jobs.total_weight = max(jobs.total_weight, weight)
    jobs.worst_cost = max(jobs.worst_cost, total)
    jobs.worst_cost += greatest_term(&jobs.makespan, jobs.horizon, off) + jobs.all_rejections
    if jobs.max_tardiness_rate:
        jobs.total_weight += jobs.max_tardiness_rate
        jobs.worst_cost += jobs.max_tardiness_rate * (jobs.span + off)
    if jobs.changeover_from == jobs.setup_from:
        jobs.worst_cost += jobs.changeover_rate * jobs.horizon
    else:
        dearest = 0
        for index in range(<size_t>(jobs.rows + 1) * (jobs.columns + 1)):
            dearest = max(dearest, (jobs.changeover_from - 1)[0][index])
        jobs.worst_cost += jobs.n * dearest
    if jobs.has_forbidden:
        jobs.big_m = jobs.worst_cost + 1
    if jobs.has_deadlines:
        for job in range(jobs.n):
            if jobs.deadline[job] < INFINITY:
                overruns += jobs.horizon + positive(-jobs.deadline[job])
        jobs.big_m = jobs.worst_cost + 1
        jobs.overrun_rate = max(1, min(jobs.big_m, floor(2.0**50 / (overruns + 1))))


cdef inline double find_cap(Instance jobs, int job) noexcept:
    """The least that the job costs where that may be less than its V."""
    cdef double cap = rejection_of(jobs, job), first = positive(jobs.release[job]) + jobs.p[job]
    cdef double last, time, cost, least, lateness
    cdef const Piece* piece = jobs.pieces[job] if jobs.has_pieces else NULL
    cdef bint dips
    cdef int end
    while piece != NULL and first <= jobs.horizon:
        last, least, dips = min(piece.last, jobs.horizon), INFINITY, False
        for end in range(2):  # the V is convex, so the ends tell
            time = last if end else first
            cost = piece.intercept + piece.slope * time + piece.break_slope * breaks_before(
                jobs, job, first if piece.break_slope > 0 else last
            )
            lateness, least = time - jobs.d[job], min(least, cost)
            dips |= cost < max(jobs.w[job] * lateness, -jobs.earliness_weight[job] * lateness)
        if dips and first <= last:
            cap = min(cap, positive(least))
        first, piece = max(first, last + 1), piece + 1
    return cap


cdef inline double greatest_term(const Piece* piece, double horizon, double off) noexcept:
    """Bounds the piece's cost, and each term of it."""
    return (
        positive(piece.intercept) + positive(piece.slope) * horizon
        + positive(piece.break_slope) * off
    )
