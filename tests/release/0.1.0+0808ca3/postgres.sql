CREATE TABLE alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE assignments (
    round_id text NOT NULL,
    request_id text NOT NULL,
    vehicle text,
    pickup_time timestamp with time zone,
    dropoff_time timestamp with time zone,
    CONSTRAINT ck_assignments_served CHECK (((vehicle IS NOT NULL) OR ((pickup_time IS NULL) AND (dropoff_time IS NULL))))
);
CREATE TABLE checkpoints (
    run_id bigint NOT NULL,
    round_version integer NOT NULL,
    format_version integer NOT NULL,
    document text NOT NULL,
    risk_report text NOT NULL
);
CREATE TABLE driver_tokens (
    digest text NOT NULL,
    key_id text NOT NULL,
    round_id text NOT NULL,
    vehicle text NOT NULL
);
CREATE TABLE events (
    round_id text NOT NULL,
    "position" integer NOT NULL,
    request_id text NOT NULL,
    kind text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    party integer,
    document json NOT NULL,
    version integer DEFAULT 0 NOT NULL,
    CONSTRAINT ck_events_kind CHECK ((kind = ANY (ARRAY['arrived'::text, 'picked_up'::text, 'dropped_off'::text, 'no_show'::text])))
);
CREATE TABLE geocodes (
    digest text NOT NULL,
    places json NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE keys (
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    CONSTRAINT ck_keys_role CHECK ((role = ANY (ARRAY['dispatcher'::text, 'rider_app'::text, 'viewer'::text])))
);
CREATE TABLE odometers (
    round_id text NOT NULL,
    vehicle text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    km double precision NOT NULL
);
CREATE TABLE order_trips (
    round_id text NOT NULL,
    order_id text NOT NULL,
    requests json NOT NULL
);
CREATE TABLE places (
    id bigint NOT NULL,
    kind text NOT NULL,
    words text NOT NULL,
    label text NOT NULL,
    lat double precision NOT NULL,
    lon double precision NOT NULL,
    "precision" text NOT NULL,
    rider_id text,
    order_id text,
    round_id text,
    request_id text,
    CONSTRAINT ck_places_kind CHECK ((kind = ANY (ARRAY['booking'::text, 'home'::text, 'order'::text, 'correction'::text])))
);
CREATE SEQUENCE places_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE places_id_seq OWNED BY places.id;
CREATE TABLE plans (
    round_id text NOT NULL,
    round_version integer NOT NULL,
    provisional boolean NOT NULL,
    format_version integer NOT NULL,
    objective double precision NOT NULL,
    bound double precision,
    gap double precision,
    served integer NOT NULL,
    vehicles integer NOT NULL,
    document text NOT NULL,
    risk_report text NOT NULL,
    most_served integer
);
CREATE TABLE positions (
    round_id text NOT NULL,
    vehicle text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    lat double precision NOT NULL,
    lon double precision NOT NULL
);
CREATE TABLE progress (
    run_id bigint NOT NULL,
    seconds double precision NOT NULL,
    objective double precision NOT NULL,
    bound double precision
);
CREATE TABLE records (
    round_id text NOT NULL,
    version integer NOT NULL,
    stamp text NOT NULL,
    over boolean NOT NULL,
    format_version integer NOT NULL,
    document text NOT NULL
);
CREATE TABLE replies (
    digest text NOT NULL,
    fingerprint text NOT NULL,
    round_id text,
    other_round_id text,
    status integer,
    headers json,
    body bytea,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE requests (
    round_id text NOT NULL,
    id text NOT NULL,
    "position" integer NOT NULL,
    rider_id text,
    promised_from timestamp with time zone,
    promised_until timestamp with time zone,
    document json NOT NULL,
    version integer DEFAULT 0 NOT NULL
);
CREATE TABLE rider_tokens (
    digest text NOT NULL,
    key_id text NOT NULL,
    rider_id text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE riders (
    id text NOT NULL,
    words text NOT NULL,
    document json NOT NULL
);
CREATE TABLE road_blocks (
    id bigint NOT NULL,
    round_id text NOT NULL,
    server text NOT NULL,
    block bytea NOT NULL
);
CREATE SEQUENCE road_blocks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE road_blocks_id_seq OWNED BY road_blocks.id;
CREATE TABLE rounds (
    id text NOT NULL,
    version integer NOT NULL,
    name text NOT NULL,
    timezone text NOT NULL,
    start timestamp with time zone NOT NULL,
    "end" timestamp with time zone NOT NULL,
    request_count integer NOT NULL,
    document json NOT NULL,
    created_at timestamp with time zone NOT NULL,
    latest json,
    stamp text DEFAULT ''::text NOT NULL,
    now timestamp with time zone,
    told timestamp with time zone,
    watched boolean DEFAULT false NOT NULL,
    CONSTRAINT ck_rounds_span CHECK ((start < "end"))
);
CREATE TABLE runs (
    id bigint NOT NULL,
    round_id text NOT NULL,
    round_version integer NOT NULL,
    state text NOT NULL,
    time_limit_s double precision NOT NULL,
    attempts integer NOT NULL,
    lease text,
    due_at timestamp with time zone NOT NULL,
    queued_at timestamp with time zone NOT NULL,
    cancelled_at timestamp with time zone,
    finished_at timestamp with time zone,
    error text,
    seconds double precision,
    objective double precision,
    bound double precision,
    gap double precision,
    served integer,
    CONSTRAINT ck_runs_lease CHECK (((state = 'solving'::text) = (lease IS NOT NULL))),
    CONSTRAINT ck_runs_state CHECK ((state = ANY (ARRAY['queued'::text, 'solving'::text, 'solved'::text, 'failed'::text, 'cancelled'::text])))
);
CREATE SEQUENCE runs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE runs_id_seq OWNED BY runs.id;
CREATE TABLE standing_orders (
    id text NOT NULL,
    rider_id text NOT NULL,
    weekdays text NOT NULL,
    last_day date,
    document json NOT NULL
);
CREATE TABLE tallies (
    round_id text NOT NULL,
    kind text NOT NULL,
    hour integer NOT NULL,
    times integer NOT NULL
);
CREATE TABLE template_rounds (
    round_id text NOT NULL,
    template text NOT NULL,
    day date NOT NULL
);
CREATE TABLE templates (
    name text NOT NULL,
    document json NOT NULL
);
CREATE TABLE timetables (
    round_id text NOT NULL,
    vehicle text NOT NULL,
    "position" integer NOT NULL,
    version integer NOT NULL,
    document text NOT NULL,
    route text
);
CREATE TABLE upload_choices (
    digest text NOT NULL,
    profile json NOT NULL
);
CREATE TABLE webhook_endpoints (
    id text NOT NULL,
    url text NOT NULL,
    secret text NOT NULL,
    types json NOT NULL,
    moved_min integer NOT NULL,
    ahead_min integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    paused_until timestamp with time zone NOT NULL,
    disabled boolean NOT NULL
);
CREATE TABLE webhook_messages (
    id bigint NOT NULL,
    webhook_id text NOT NULL,
    endpoint_id text NOT NULL,
    round_id text NOT NULL,
    request_id text NOT NULL,
    body text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    due_at timestamp with time zone NOT NULL,
    attempts integer NOT NULL,
    failure text
);
CREATE SEQUENCE webhook_messages_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE webhook_messages_id_seq OWNED BY webhook_messages.id;
CREATE TABLE webhook_pickups (
    round_id text NOT NULL,
    request_id text NOT NULL,
    endpoint_id text NOT NULL,
    rider_id text,
    vehicle text,
    pickup_time timestamp with time zone,
    promised_from timestamp with time zone,
    promised_until timestamp with time zone,
    approaching boolean NOT NULL,
    arrived boolean NOT NULL
);
ALTER TABLE ONLY places ALTER COLUMN id SET DEFAULT nextval('places_id_seq'::regclass);
ALTER TABLE ONLY road_blocks ALTER COLUMN id SET DEFAULT nextval('road_blocks_id_seq'::regclass);
ALTER TABLE ONLY runs ALTER COLUMN id SET DEFAULT nextval('runs_id_seq'::regclass);
ALTER TABLE ONLY webhook_messages ALTER COLUMN id SET DEFAULT nextval('webhook_messages_id_seq'::regclass);
INSERT INTO alembic_version VALUES ('0008');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r4', 'van-1', '2026-03-03 12:40:59+00', '2026-03-03 12:44:13+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r1', 'van-1', '2026-03-03 12:50:00+00', '2026-03-03 13:03:58+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r6', 'van-1', '2026-03-03 13:20:56+00', '2026-03-03 13:35:03+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r8', 'van-1', '2026-03-03 13:26:25+00', '2026-03-03 13:53:14+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r7', 'van-1', '2026-03-03 13:43:34+00', '2026-03-03 13:53:44+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r10', 'van-1', '2026-03-03 13:48:03+00', '2026-03-03 14:03:53+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r3', 'van-2', '2026-03-03 12:45:00+00', '2026-03-03 12:53:00+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r2', 'van-2', '2026-03-03 13:05:15+00', '2026-03-03 13:17:30+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r9', 'van-2', '2026-03-03 13:31:15+00', '2026-03-03 13:50:46+00');
INSERT INTO assignments VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r5', 'van-2', '2026-03-03 13:40:41+00', '2026-03-03 13:51:16+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r3', 'van-2', '2026-03-03 12:46:10+00', '2026-03-03 12:54:10+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r2', 'van-2', '2026-03-03 13:06:25+00', '2026-03-03 13:18:40+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r9', 'van-2', '2026-03-03 13:32:25+00', '2026-03-03 13:51:56+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r5', 'van-2', '2026-03-03 13:41:51+00', '2026-03-03 13:52:26+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r1', 'van-1', '2026-03-03 12:51:10+00', '2026-03-03 13:05:08+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r6', 'van-3', '2026-03-03 13:20:07+00', '2026-03-03 13:51:46+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r8', 'van-3', '2026-03-03 13:25:36+00', '2026-03-03 13:34:14+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r7', 'van-3', '2026-03-03 13:42:45+00', '2026-03-03 13:51:16+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r10', 'van-4', '2026-03-03 13:43:23+00', '2026-03-03 13:52:45+00');
INSERT INTO assignments VALUES ('c335fffcae7a48858f16a2c13785e06c', 'hailed', 'van-4', '2026-03-03 13:56:44+00', '2026-03-03 14:04:27+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w0', 'van-1', '2026-03-03 12:33:38+00', '2026-03-03 12:46:24+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w16', 'van-1', '2026-03-03 12:34:08+00', '2026-03-03 13:01:01+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w2', 'van-1', '2026-03-03 12:35:22+00', '2026-03-03 12:38:51+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w18', 'van-1', '2026-03-03 12:35:52+00', '2026-03-03 12:40:25+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w4', 'van-1', '2026-03-03 12:39:21+00', '2026-03-03 12:50:48+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w12', 'van-1', '2026-03-03 12:40:55+00', '2026-03-03 13:03:35+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w13', 'van-1', '2026-03-03 12:44:10+00', '2026-03-03 12:45:54+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w19', 'van-1', '2026-03-03 12:46:54+00', '2026-03-03 13:08:34+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w3', 'van-1', '2026-03-03 12:47:24+00', '2026-03-03 13:01:31+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w9', 'van-1', '2026-03-03 13:04:05+00', '2026-03-03 13:15:47+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w6', 'van-1', '2026-03-03 13:09:04+00', '2026-03-03 13:09:34+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w22', 'van-1', '2026-03-03 13:10:04+00', '2026-03-03 13:15:17+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w15', 'van-1', '2026-03-03 13:33:01+00', '2026-03-03 13:52:11+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w5', 'van-1', '2026-03-03 13:39:53+00', '2026-03-03 13:51:08+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w11', 'van-2', '2026-03-03 12:41:45+00', '2026-03-03 12:55:30+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w20', 'van-2', '2026-03-03 12:52:31+00', '2026-03-03 12:56:44+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w1', 'van-1', '2026-03-03 13:26:17+00', '2026-03-03 14:01:18+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w17', 'van-1', '2026-03-03 13:26:47+00', '2026-03-03 13:39:23+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w21', 'van-1', '2026-03-03 13:40:23+00', '2026-03-03 13:55:04+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w14', 'van-1', '2026-03-03 13:44:54+00', '2026-03-03 14:01:48+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w23', 'van-1', '2026-03-03 13:55:34+00', '2026-03-03 14:06:24+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w10', 'van-1', '2026-03-03 14:02:18+00', '2026-03-03 14:05:54+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w8', 'van-2', '2026-03-03 12:34:56+00', '2026-03-03 12:49:08+00');
INSERT INTO assignments VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w7', 'van-2', '2026-03-03 12:49:38+00', '2026-03-03 12:57:14+00');
INSERT INTO checkpoints VALUES (3, 1, 1, '{"status":"feasible","objective":225.810297,"bound":39.921268783102754,"gap":0.8232088203528524,"most_served":null,"costs":{"travel":99.206865,"lateness":0.0,"vehicles":60.0,"unserved":0.0,"duty":66.603432,"extra_ride":0.0,"moves":0.0},"routes":[{"vehicle":"van-1","vehicle_type":"van","start_time":"2026-03-03T06:30:00-06:00","end_time":"2026-03-03T08:11:50-06:00","km":35.917267,"stops":[{"request":"w0","kind":"pickup","arrival":"2026-03-03T06:33:38-06:00","time":"2026-03-03T06:33:38-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w16","kind":"pickup","arrival":"2026-03-03T06:34:08-06:00","time":"2026-03-03T06:34:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w2","kind":"pickup","arrival":"2026-03-03T06:35:22-06:00","time":"2026-03-03T06:35:22-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w18","kind":"pickup","arrival":"2026-03-03T06:35:52-06:00","time":"2026-03-03T06:35:52-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w2","kind":"dropoff","arrival":"2026-03-03T06:38:51-06:00","time":"2026-03-03T06:38:51-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w4","kind":"pickup","arrival":"2026-03-03T06:39:21-06:00","time":"2026-03-03T06:39:21-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w18","kind":"dropoff","arrival":"2026-03-03T06:40:25-06:00","time":"2026-03-03T06:40:25-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w12","kind":"pickup","arrival":"2026-03-03T06:40:55-06:00","time":"2026-03-03T06:40:55-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w13","kind":"pickup","arrival":"2026-03-03T06:44:10-06:00","time":"2026-03-03T06:44:10-06:00","idle_min":0.0,"late_min":0.0,"on_board":5,"risk":0.0,"state":"planned","overdue":false},{"request":"w13","kind":"dropoff","arrival":"2026-03-03T06:45:54-06:00","time":"2026-03-03T06:45:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w0","kind":"dropoff","arrival":"2026-03-03T06:46:24-06:00","time":"2026-03-03T06:46:24-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w19","kind":"pickup","arrival":"2026-03-03T06:46:54-06:00","time":"2026-03-03T06:46:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w3","kind":"pickup","arrival":"2026-03-03T06:47:24-06:00","time":"2026-03-03T06:47:24-06:00","idle_min":0.0,"late_min":0.0,"on_board":5,"risk":0.0,"state":"planned","overdue":false},{"request":"w4","kind":"dropoff","arrival":"2026-03-03T06:50:48-06:00","time":"2026-03-03T06:50:48-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w16","kind":"dropoff","arrival":"2026-03-03T07:01:01-06:00","time":"2026-03-03T07:01:01-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w3","kind":"dropoff","arrival":"2026-03-03T07:01:31-06:00","time":"2026-03-03T07:01:31-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w12","kind":"dropoff","arrival":"2026-03-03T07:03:35-06:00","time":"2026-03-03T07:03:35-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w9","kind":"pickup","arrival":"2026-03-03T07:04:05-06:00","time":"2026-03-03T07:04:05-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w19","kind":"dropoff","arrival":"2026-03-03T07:08:34-06:00","time":"2026-03-03T07:08:34-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w6","kind":"pickup","arrival":"2026-03-03T07:09:04-06:00","time":"2026-03-03T07:09:04-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w6","kind":"dropoff","arrival":"2026-03-03T07:09:34-06:00","time":"2026-03-03T07:09:34-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w22","kind":"pickup","arrival":"2026-03-03T07:10:04-06:00","time":"2026-03-03T07:10:04-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w22","kind":"dropoff","arrival":"2026-03-03T07:15:17-06:00","time":"2026-03-03T07:15:17-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w9","kind":"dropoff","arrival":"2026-03-03T07:15:47-06:00","time":"2026-03-03T07:15:47-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"w1","kind":"pickup","arrival":"2026-03-03T07:26:17-06:00","time":"2026-03-03T07:26:17-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w17","kind":"pickup","arrival":"2026-03-03T07:26:47-06:00","time":"2026-03-03T07:26:47-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w15","kind":"pickup","arrival":"2026-03-03T07:33:01-06:00","time":"2026-03-03T07:33:01-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w17","kind":"dropoff","arrival":"2026-03-03T07:39:23-06:00","time":"2026-03-03T07:39:23-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w5","kind":"pickup","arrival":"2026-03-03T07:39:53-06:00","time":"2026-03-03T07:39:53-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w21","kind":"pickup","arrival":"2026-03-03T07:40:23-06:00","time":"2026-03-03T07:40:23-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w14","kind":"pickup","arrival":"2026-03-03T07:44:54-06:00","time":"2026-03-03T07:44:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":5,"risk":0.0,"state":"planned","overdue":false},{"request":"w5","kind":"dropoff","arrival":"2026-03-03T07:51:08-06:00","time":"2026-03-03T07:51:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w15","kind":"dropoff","arrival":"2026-03-03T07:52:11-06:00","time":"2026-03-03T07:52:11-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w21","kind":"dropoff","arrival":"2026-03-03T07:55:04-06:00","time":"2026-03-03T07:55:04-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w23","kind":"pickup","arrival":"2026-03-03T07:55:34-06:00","time":"2026-03-03T07:55:34-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w1","kind":"dropoff","arrival":"2026-03-03T08:01:18-06:00","time":"2026-03-03T08:01:18-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w14","kind":"dropoff","arrival":"2026-03-03T08:01:48-06:00","time":"2026-03-03T08:01:48-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w10","kind":"pickup","arrival":"2026-03-03T08:02:18-06:00","time":"2026-03-03T08:02:18-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w10","kind":"dropoff","arrival":"2026-03-03T08:05:54-06:00","time":"2026-03-03T08:05:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w23","kind":"dropoff","arrival":"2026-03-03T08:06:24-06:00","time":"2026-03-03T08:06:24-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-03T07:16:17-06:00","end_time":"2026-03-03T07:26:17-06:00","reported":false}]},{"vehicle":"van-2","vehicle_type":"van","start_time":"2026-03-03T06:30:00-06:00","end_time":"2026-03-03T07:01:22-06:00","km":13.686165,"stops":[{"request":"w8","kind":"pickup","arrival":"2026-03-03T06:34:56-06:00","time":"2026-03-03T06:34:56-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w11","kind":"pickup","arrival":"2026-03-03T06:41:45-06:00","time":"2026-03-03T06:41:45-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w8","kind":"dropoff","arrival":"2026-03-03T06:49:08-06:00","time":"2026-03-03T06:49:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w7","kind":"pickup","arrival":"2026-03-03T06:49:38-06:00","time":"2026-03-03T06:49:38-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w20","kind":"pickup","arrival":"2026-03-03T06:52:31-06:00","time":"2026-03-03T06:52:31-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w11","kind":"dropoff","arrival":"2026-03-03T06:55:30-06:00","time":"2026-03-03T06:55:30-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w20","kind":"dropoff","arrival":"2026-03-03T06:56:44-06:00","time":"2026-03-03T06:56:44-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w7","kind":"dropoff","arrival":"2026-03-03T06:57:14-06:00","time":"2026-03-03T06:57:14-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}],"unserved":[],"breaches":[],"no_shows":[],"will_call":[],"moves":[],"notices":[],"travel_source":"estimate","stats":{"seconds":2.0177724840000337,"road_seconds":0.0,"first_plan_seconds":0.09227229299995088,"labels":0,"columns":0,"cuts":0,"nodes":0,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":0,"outflow_branching":0,"probabilistic_dominance":0,"dual_smoothing":0,"diving":0,"shortlist":0,"lagrangian_bound":41656,"heuristic":3532}}}', '{"model":"tight","violation_probability":0.05,"max_risk":0.0,"service_rate":1.0,"scenarios":5000,"seed":0,"law":"each party''s own histogram, or else a law with its stated range, mean and variance; parties are independent","routes":[{"vehicle":"van-1","seats":6,"max_risk":0.0,"max_hoeffding":0.0,"max_tight":0.0,"overflow_probability":0.0,"late_min":0.0,"stops":[{"request":"w0","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w16","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w2","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w18","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w2","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w4","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w18","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w12","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w13","kind":"pickup","booked":5,"held_back":0,"free":1,"risk":0.0,"left_behind":0.0},{"request":"w13","kind":"dropoff","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w0","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w19","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w3","kind":"pickup","booked":5,"held_back":0,"free":1,"risk":0.0,"left_behind":0.0},{"request":"w4","kind":"dropoff","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w16","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w3","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w12","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w9","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w19","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w6","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w6","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w22","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w22","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w9","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"w1","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w17","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w15","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w17","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w5","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w21","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w14","kind":"pickup","booked":5,"held_back":0,"free":1,"risk":0.0,"left_behind":0.0},{"request":"w5","kind":"dropoff","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w15","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w21","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w23","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w1","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w14","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w10","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w10","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w23","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0}]},{"vehicle":"van-2","seats":6,"max_risk":0.0,"max_hoeffding":0.0,"max_tight":0.0,"overflow_probability":0.0,"late_min":0.0,"stops":[{"request":"w8","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w11","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w8","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w7","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w20","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w11","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w20","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w7","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0}]}]}');
INSERT INTO events VALUES ('c335fffcae7a48858f16a2c13785e06c', 0, 'r4', 'no_show', '2026-03-03 12:42:09+00', NULL, '{"request": "r4", "kind": "no_show", "time": "2026-03-03T06:42:09-06:00", "vehicle": "van-1", "planned": "2026-03-03T06:40:58.912767-06:00"}', 3);
INSERT INTO events VALUES ('c335fffcae7a48858f16a2c13785e06c', 1, 'r3', 'picked_up', '2026-03-03 12:46:10+00', NULL, '{"request": "r3", "kind": "picked_up", "time": "2026-03-03T06:46:10-06:00", "vehicle": "van-2", "planned": "2026-03-03T06:45:00-06:00"}', 4);
INSERT INTO events VALUES ('c335fffcae7a48858f16a2c13785e06c', 2, 'r1', 'picked_up', '2026-03-03 12:51:10+00', NULL, '{"request": "r1", "kind": "picked_up", "time": "2026-03-03T06:51:10-06:00", "vehicle": "van-1", "planned": "2026-03-03T06:50:00-06:00"}', 5);
INSERT INTO events VALUES ('c335fffcae7a48858f16a2c13785e06c', 3, 'r3', 'dropped_off', '2026-03-03 12:54:10+00', NULL, '{"request": "r3", "kind": "dropped_off", "time": "2026-03-03T06:54:10-06:00", "vehicle": "van-2", "planned": "2026-03-03T06:54:10.491706-06:00"}', 6);
INSERT INTO events VALUES ('c335fffcae7a48858f16a2c13785e06c', 4, 'r1', 'dropped_off', '2026-03-03 13:05:08+00', NULL, '{"request": "r1", "kind": "dropped_off", "time": "2026-03-03T07:05:08-06:00", "vehicle": "van-1", "planned": "2026-03-03T07:05:08.174243-06:00"}', 7);
INSERT INTO events VALUES ('c335fffcae7a48858f16a2c13785e06c', 5, 'r2', 'picked_up', '2026-03-03 13:06:25+00', NULL, '{"request": "r2", "kind": "picked_up", "time": "2026-03-03T07:06:25-06:00", "vehicle": "van-2", "planned": "2026-03-03T07:06:25.019165-06:00"}', 8);
INSERT INTO keys VALUES ('a7fdbfee', 'fc7248eb9e4f9c03e7fb246a063222fad4b9f5bb20f038c7f349549ae7949a46', 'dispatcher', 'first key', '2027-01-01 06:45:02.660949+00', NULL);
INSERT INTO places VALUES (1, 'booking', ' alder court', 'Alder Court', 41.8891, -87.7911, 'address', 'u-201', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r1');
INSERT INTO places VALUES (2, 'booking', ' college', 'College', 41.918, -87.742, 'address', 'u-201', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r1');
INSERT INTO places VALUES (3, 'booking', ' birch lane', 'Birch Lane', 41.8996, -87.7222, 'address', 'u-202', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r2');
INSERT INTO places VALUES (4, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-202', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r2');
INSERT INTO places VALUES (5, 'booking', ' cedar row', 'Cedar Row', 41.8913, -87.7894, 'address', 'u-203', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r3');
INSERT INTO places VALUES (6, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-203', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r3');
INSERT INTO places VALUES (7, 'booking', ' dogwood close', 'Dogwood Close', 41.9133, -87.7851, 'address', 'u-204', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r4');
INSERT INTO places VALUES (8, 'booking', ' day centre', 'Day centre', 41.905, -87.779, 'address', 'u-204', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r4');
INSERT INTO places VALUES (9, 'booking', ' elm terrace', 'Elm Terrace', 41.8998, -87.791, 'address', 'u-205', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r5');
INSERT INTO places VALUES (10, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-205', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r5');
INSERT INTO places VALUES (11, 'booking', ' fir street', 'Fir Street', 41.9151, -87.7718, 'address', 'u-206', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r6');
INSERT INTO places VALUES (12, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-206', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r6');
INSERT INTO places VALUES (13, 'booking', ' ginkgo walk', 'Ginkgo Walk', 41.8843, -87.7297, 'address', 'u-207', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r7');
INSERT INTO places VALUES (14, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-207', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r7');
INSERT INTO places VALUES (15, 'booking', ' hazel road', 'Hazel Road', 41.899, -87.78, 'address', 'u-208', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r8');
INSERT INTO places VALUES (16, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-208', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r8');
INSERT INTO places VALUES (17, 'booking', ' ivy place', 'Ivy Place', 41.8703, -87.7785, 'address', 'u-209', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r9');
INSERT INTO places VALUES (18, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-209', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r9');
INSERT INTO places VALUES (19, 'booking', ' juniper way', 'Juniper Way', 41.8846, -87.7482, 'address', 'u-210', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r10');
INSERT INTO places VALUES (20, 'booking', ' day centre', 'Day centre', 41.905, -87.779, 'address', 'u-210', NULL, '4e226ffe8ee54ff88c81c897033d807e', 'r10');
INSERT INTO places VALUES (21, 'booking', ' alder court', 'Alder Court', 41.8891, -87.7911, 'address', 'u-201', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r1');
INSERT INTO places VALUES (22, 'booking', ' college', 'College', 41.918, -87.742, 'address', 'u-201', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r1');
INSERT INTO places VALUES (23, 'booking', ' birch lane', 'Birch Lane', 41.8996, -87.7222, 'address', 'u-202', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r2');
INSERT INTO places VALUES (24, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-202', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r2');
INSERT INTO places VALUES (25, 'booking', ' cedar row', 'Cedar Row', 41.8913, -87.7894, 'address', 'u-203', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r3');
INSERT INTO places VALUES (26, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-203', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r3');
INSERT INTO places VALUES (27, 'booking', ' dogwood close', 'Dogwood Close', 41.9133, -87.7851, 'address', 'u-204', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r4');
INSERT INTO places VALUES (28, 'booking', ' day centre', 'Day centre', 41.905, -87.779, 'address', 'u-204', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r4');
INSERT INTO places VALUES (29, 'booking', ' elm terrace', 'Elm Terrace', 41.8998, -87.791, 'address', 'u-205', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r5');
INSERT INTO places VALUES (30, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-205', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r5');
INSERT INTO places VALUES (31, 'booking', ' fir street', 'Fir Street', 41.9151, -87.7718, 'address', 'u-206', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r6');
INSERT INTO places VALUES (32, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-206', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r6');
INSERT INTO places VALUES (33, 'booking', ' ginkgo walk', 'Ginkgo Walk', 41.8843, -87.7297, 'address', 'u-207', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r7');
INSERT INTO places VALUES (34, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-207', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r7');
INSERT INTO places VALUES (35, 'booking', ' hazel road', 'Hazel Road', 41.899, -87.78, 'address', 'u-208', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r8');
INSERT INTO places VALUES (36, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-208', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r8');
INSERT INTO places VALUES (37, 'booking', ' ivy place', 'Ivy Place', 41.8703, -87.7785, 'address', 'u-209', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r9');
INSERT INTO places VALUES (38, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-209', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r9');
INSERT INTO places VALUES (39, 'booking', ' juniper way', 'Juniper Way', 41.8846, -87.7482, 'address', 'u-210', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r10');
INSERT INTO places VALUES (40, 'booking', ' day centre', 'Day centre', 41.905, -87.779, 'address', 'u-210', NULL, '53c8fc1f0ffe4f679a5e50711717831a', 'r10');
INSERT INTO places VALUES (41, 'booking', ' alder court', 'Alder Court', 41.8891, -87.7911, 'address', 'u-201', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r1');
INSERT INTO places VALUES (42, 'booking', ' college', 'College', 41.918, -87.742, 'address', 'u-201', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r1');
INSERT INTO places VALUES (43, 'booking', ' birch lane', 'Birch Lane', 41.8996, -87.7222, 'address', 'u-202', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r2');
INSERT INTO places VALUES (44, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-202', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r2');
INSERT INTO places VALUES (45, 'booking', ' cedar row', 'Cedar Row', 41.8913, -87.7894, 'address', 'u-203', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r3');
INSERT INTO places VALUES (46, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-203', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r3');
INSERT INTO places VALUES (47, 'booking', ' dogwood close', 'Dogwood Close', 41.9133, -87.7851, 'address', 'u-204', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r4');
INSERT INTO places VALUES (48, 'booking', ' day centre', 'Day centre', 41.905, -87.779, 'address', 'u-204', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r4');
INSERT INTO places VALUES (49, 'booking', ' elm terrace', 'Elm Terrace', 41.8998, -87.791, 'address', 'u-205', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r5');
INSERT INTO places VALUES (50, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-205', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r5');
INSERT INTO places VALUES (51, 'booking', ' fir street', 'Fir Street', 41.9151, -87.7718, 'address', 'u-206', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r6');
INSERT INTO places VALUES (52, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-206', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r6');
INSERT INTO places VALUES (53, 'booking', ' ginkgo walk', 'Ginkgo Walk', 41.8843, -87.7297, 'address', 'u-207', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r7');
INSERT INTO places VALUES (54, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-207', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r7');
INSERT INTO places VALUES (55, 'booking', ' hazel road', 'Hazel Road', 41.899, -87.78, 'address', 'u-208', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r8');
INSERT INTO places VALUES (56, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-208', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r8');
INSERT INTO places VALUES (57, 'booking', ' ivy place', 'Ivy Place', 41.8703, -87.7785, 'address', 'u-209', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r9');
INSERT INTO places VALUES (58, 'booking', ' clinic', 'Clinic', 41.8735, -87.764, 'address', 'u-209', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r9');
INSERT INTO places VALUES (59, 'booking', ' juniper way', 'Juniper Way', 41.8846, -87.7482, 'address', 'u-210', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r10');
INSERT INTO places VALUES (60, 'booking', ' day centre', 'Day centre', 41.905, -87.779, 'address', 'u-210', NULL, 'c335fffcae7a48858f16a2c13785e06c', 'r10');
INSERT INTO plans VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 1, false, 1, 301.245847, 301.24574656722393, 3.333914047081933e-07, 10, 2, '{"status":"optimal","objective":301.245847,"bound":301.24574656722393,"gap":3.333914047081933e-7,"most_served":null,"costs":{"travel":141.325706,"lateness":14.257288,"vehicles":60.0,"unserved":0.0,"duty":85.662853,"extra_ride":0.0,"moves":0.0},"routes":[{"vehicle":"van-1","vehicle_type":"van","start_time":"2026-03-03T06:33:04-06:00","end_time":"2026-03-03T08:09:39-06:00","km":40.295477,"stops":[{"request":"r4","kind":"pickup","arrival":"2026-03-03T06:40:59-06:00","time":"2026-03-03T06:40:59-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r4","kind":"dropoff","arrival":"2026-03-03T06:44:13-06:00","time":"2026-03-03T06:44:13-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r1","kind":"pickup","arrival":"2026-03-03T06:50:00-06:00","time":"2026-03-03T06:50:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r1","kind":"dropoff","arrival":"2026-03-03T07:03:58-06:00","time":"2026-03-03T07:03:58-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r6","kind":"pickup","arrival":"2026-03-03T07:20:56-06:00","time":"2026-03-03T07:20:56-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r8","kind":"pickup","arrival":"2026-03-03T07:26:25-06:00","time":"2026-03-03T07:26:25-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r6","kind":"dropoff","arrival":"2026-03-03T07:35:03-06:00","time":"2026-03-03T07:35:03-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r7","kind":"pickup","arrival":"2026-03-03T07:43:34-06:00","time":"2026-03-03T07:43:34-06:00","idle_min":0.0,"late_min":8.5661,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r10","kind":"pickup","arrival":"2026-03-03T07:48:03-06:00","time":"2026-03-03T07:48:03-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.040000000000000036,"state":"planned","overdue":false},{"request":"r8","kind":"dropoff","arrival":"2026-03-03T07:53:14-06:00","time":"2026-03-03T07:53:14-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.020000000000000018,"state":"planned","overdue":false},{"request":"r7","kind":"dropoff","arrival":"2026-03-03T07:53:44-06:00","time":"2026-03-03T07:53:44-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r10","kind":"dropoff","arrival":"2026-03-03T08:03:53-06:00","time":"2026-03-03T08:03:53-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-03T07:04:28-06:00","end_time":"2026-03-03T07:14:28-06:00","reported":false}]},{"vehicle":"van-2","vehicle_type":"van","start_time":"2026-03-03T06:41:33-06:00","end_time":"2026-03-03T07:56:17-06:00","km":30.367376,"stops":[{"request":"r3","kind":"pickup","arrival":"2026-03-03T06:45:00-06:00","time":"2026-03-03T06:45:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r3","kind":"dropoff","arrival":"2026-03-03T06:53:00-06:00","time":"2026-03-03T06:53:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r2","kind":"pickup","arrival":"2026-03-03T07:05:15-06:00","time":"2026-03-03T07:05:15-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r2","kind":"dropoff","arrival":"2026-03-03T07:17:30-06:00","time":"2026-03-03T07:17:30-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r9","kind":"pickup","arrival":"2026-03-03T07:31:15-06:00","time":"2026-03-03T07:31:15-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r5","kind":"pickup","arrival":"2026-03-03T07:40:41-06:00","time":"2026-03-03T07:40:41-06:00","idle_min":0.0,"late_min":5.6912,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"r9","kind":"dropoff","arrival":"2026-03-03T07:50:46-06:00","time":"2026-03-03T07:50:46-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r5","kind":"dropoff","arrival":"2026-03-03T07:51:16-06:00","time":"2026-03-03T07:51:16-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-03T07:18:00-06:00","end_time":"2026-03-03T07:28:00-06:00","reported":false}]}],"unserved":[],"breaches":[],"no_shows":[],"will_call":[],"moves":[],"notices":[],"travel_source":"estimate","stats":{"seconds":0.4668232120000084,"road_seconds":0.0,"first_plan_seconds":0.03261619799991422,"labels":26381,"columns":27,"cuts":0,"nodes":3,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":1,"outflow_branching":0,"probabilistic_dominance":63,"dual_smoothing":71,"diving":0,"shortlist":0,"lagrangian_bound":7036,"heuristic":4234,"pricing_rounds":72,"lp_iterations":117}}}', '{"model":"tight","violation_probability":0.05,"max_risk":0.040000000000000036,"service_rate":0.99986,"scenarios":5000,"seed":0,"law":"each party''s own histogram, or else a law with its stated range, mean and variance; parties are independent","routes":[{"vehicle":"van-1","seats":6,"max_risk":0.040000000000000036,"max_hoeffding":0.678955290288568,"max_tight":0.040000000000000036,"overflow_probability":0.0014,"late_min":8.5661,"stops":[{"request":"r4","kind":"pickup","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"r4","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"r1","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"r1","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"r6","kind":"pickup","booked":1,"held_back":2,"free":3,"risk":0.0,"left_behind":0.0},{"request":"r8","kind":"pickup","booked":2,"held_back":2,"free":2,"risk":0.0,"left_behind":0.0},{"request":"r6","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"r7","kind":"pickup","booked":2,"held_back":2,"free":2,"risk":0.0,"left_behind":0.0},{"request":"r10","kind":"pickup","booked":4,"held_back":2,"free":0,"risk":0.040000000000000036,"left_behind":0.0014},{"request":"r8","kind":"dropoff","booked":3,"held_back":2,"free":1,"risk":0.020000000000000018,"left_behind":0.0},{"request":"r7","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"r10","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0}]},{"vehicle":"van-2","seats":6,"max_risk":0.0,"max_hoeffding":0.019841094744370298,"max_tight":0.0,"overflow_probability":0.0,"late_min":5.6912,"stops":[{"request":"r3","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"r3","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"r2","kind":"pickup","booked":1,"held_back":2,"free":3,"risk":0.0,"left_behind":0.0},{"request":"r2","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"r9","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"r5","kind":"pickup","booked":3,"held_back":2,"free":1,"risk":0.0,"left_behind":0.0},{"request":"r9","kind":"dropoff","booked":1,"held_back":2,"free":3,"risk":0.0,"left_behind":0.0},{"request":"r5","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0}]}]}', NULL);
INSERT INTO plans VALUES ('c335fffcae7a48858f16a2c13785e06c', 9, false, 1, 412.586963, NULL, NULL, 10, 4, '{"status":"feasible","objective":412.586963,"bound":null,"gap":null,"most_served":null,"costs":{"travel":173.910179,"lateness":14.603229,"vehicles":120.0,"unserved":0.0,"duty":104.073555,"extra_ride":0.0,"moves":0.0},"routes":[],"unserved":[],"breaches":[],"no_shows":["r4"],"will_call":[],"moves":[{"request":"r8","from_vehicle":"van-1","to_vehicle":"van-3","pickup_shift_min":-1.98,"dropoff_shift_min":-20.17},{"request":"r7","from_vehicle":"van-1","to_vehicle":"van-3","pickup_shift_min":-1.98,"dropoff_shift_min":-3.63},{"request":"r6","from_vehicle":"van-1","to_vehicle":"van-3","pickup_shift_min":-1.98,"dropoff_shift_min":15.55},{"request":"r10","from_vehicle":"van-1","to_vehicle":"van-4","pickup_shift_min":-5.83,"dropoff_shift_min":-12.97},{"request":"hailed","from_vehicle":"van-1","to_vehicle":"van-4","pickup_shift_min":-5.0,"dropoff_shift_min":-12.45}],"notices":[],"travel_source":"estimate","stats":{"seconds":0.6141241190000528,"road_seconds":0.0,"first_plan_seconds":0.04681986100013091,"labels":26381,"columns":27,"cuts":0,"nodes":3,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":1,"outflow_branching":0,"probabilistic_dominance":63,"dual_smoothing":71,"diving":0,"shortlist":0,"lagrangian_bound":7036,"heuristic":6579,"pricing_rounds":72,"lp_iterations":117}}}', '', NULL);
INSERT INTO plans VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 1, true, 1, 225.810297, 39.921268783102754, 0.8232088203528524, 24, 2, '{"status":"feasible","objective":225.810297,"bound":39.921268783102754,"gap":0.8232088203528524,"most_served":null,"costs":{"travel":99.206865,"lateness":0.0,"vehicles":60.0,"unserved":0.0,"duty":66.603432,"extra_ride":0.0,"moves":0.0},"routes":[{"vehicle":"van-1","vehicle_type":"van","start_time":"2026-03-03T06:30:00-06:00","end_time":"2026-03-03T08:11:50-06:00","km":35.917267,"stops":[{"request":"w0","kind":"pickup","arrival":"2026-03-03T06:33:38-06:00","time":"2026-03-03T06:33:38-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w16","kind":"pickup","arrival":"2026-03-03T06:34:08-06:00","time":"2026-03-03T06:34:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w2","kind":"pickup","arrival":"2026-03-03T06:35:22-06:00","time":"2026-03-03T06:35:22-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w18","kind":"pickup","arrival":"2026-03-03T06:35:52-06:00","time":"2026-03-03T06:35:52-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w2","kind":"dropoff","arrival":"2026-03-03T06:38:51-06:00","time":"2026-03-03T06:38:51-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w4","kind":"pickup","arrival":"2026-03-03T06:39:21-06:00","time":"2026-03-03T06:39:21-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w18","kind":"dropoff","arrival":"2026-03-03T06:40:25-06:00","time":"2026-03-03T06:40:25-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w12","kind":"pickup","arrival":"2026-03-03T06:40:55-06:00","time":"2026-03-03T06:40:55-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w13","kind":"pickup","arrival":"2026-03-03T06:44:10-06:00","time":"2026-03-03T06:44:10-06:00","idle_min":0.0,"late_min":0.0,"on_board":5,"risk":0.0,"state":"planned","overdue":false},{"request":"w13","kind":"dropoff","arrival":"2026-03-03T06:45:54-06:00","time":"2026-03-03T06:45:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w0","kind":"dropoff","arrival":"2026-03-03T06:46:24-06:00","time":"2026-03-03T06:46:24-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w19","kind":"pickup","arrival":"2026-03-03T06:46:54-06:00","time":"2026-03-03T06:46:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w3","kind":"pickup","arrival":"2026-03-03T06:47:24-06:00","time":"2026-03-03T06:47:24-06:00","idle_min":0.0,"late_min":0.0,"on_board":5,"risk":0.0,"state":"planned","overdue":false},{"request":"w4","kind":"dropoff","arrival":"2026-03-03T06:50:48-06:00","time":"2026-03-03T06:50:48-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w16","kind":"dropoff","arrival":"2026-03-03T07:01:01-06:00","time":"2026-03-03T07:01:01-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w3","kind":"dropoff","arrival":"2026-03-03T07:01:31-06:00","time":"2026-03-03T07:01:31-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w12","kind":"dropoff","arrival":"2026-03-03T07:03:35-06:00","time":"2026-03-03T07:03:35-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w9","kind":"pickup","arrival":"2026-03-03T07:04:05-06:00","time":"2026-03-03T07:04:05-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w19","kind":"dropoff","arrival":"2026-03-03T07:08:34-06:00","time":"2026-03-03T07:08:34-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w6","kind":"pickup","arrival":"2026-03-03T07:09:04-06:00","time":"2026-03-03T07:09:04-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w6","kind":"dropoff","arrival":"2026-03-03T07:09:34-06:00","time":"2026-03-03T07:09:34-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w22","kind":"pickup","arrival":"2026-03-03T07:10:04-06:00","time":"2026-03-03T07:10:04-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w22","kind":"dropoff","arrival":"2026-03-03T07:15:17-06:00","time":"2026-03-03T07:15:17-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w9","kind":"dropoff","arrival":"2026-03-03T07:15:47-06:00","time":"2026-03-03T07:15:47-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"w1","kind":"pickup","arrival":"2026-03-03T07:26:17-06:00","time":"2026-03-03T07:26:17-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w17","kind":"pickup","arrival":"2026-03-03T07:26:47-06:00","time":"2026-03-03T07:26:47-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w15","kind":"pickup","arrival":"2026-03-03T07:33:01-06:00","time":"2026-03-03T07:33:01-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w17","kind":"dropoff","arrival":"2026-03-03T07:39:23-06:00","time":"2026-03-03T07:39:23-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w5","kind":"pickup","arrival":"2026-03-03T07:39:53-06:00","time":"2026-03-03T07:39:53-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w21","kind":"pickup","arrival":"2026-03-03T07:40:23-06:00","time":"2026-03-03T07:40:23-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w14","kind":"pickup","arrival":"2026-03-03T07:44:54-06:00","time":"2026-03-03T07:44:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":5,"risk":0.0,"state":"planned","overdue":false},{"request":"w5","kind":"dropoff","arrival":"2026-03-03T07:51:08-06:00","time":"2026-03-03T07:51:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":4,"risk":0.0,"state":"planned","overdue":false},{"request":"w15","kind":"dropoff","arrival":"2026-03-03T07:52:11-06:00","time":"2026-03-03T07:52:11-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w21","kind":"dropoff","arrival":"2026-03-03T07:55:04-06:00","time":"2026-03-03T07:55:04-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w23","kind":"pickup","arrival":"2026-03-03T07:55:34-06:00","time":"2026-03-03T07:55:34-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w1","kind":"dropoff","arrival":"2026-03-03T08:01:18-06:00","time":"2026-03-03T08:01:18-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w14","kind":"dropoff","arrival":"2026-03-03T08:01:48-06:00","time":"2026-03-03T08:01:48-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w10","kind":"pickup","arrival":"2026-03-03T08:02:18-06:00","time":"2026-03-03T08:02:18-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w10","kind":"dropoff","arrival":"2026-03-03T08:05:54-06:00","time":"2026-03-03T08:05:54-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w23","kind":"dropoff","arrival":"2026-03-03T08:06:24-06:00","time":"2026-03-03T08:06:24-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-03T07:16:17-06:00","end_time":"2026-03-03T07:26:17-06:00","reported":false}]},{"vehicle":"van-2","vehicle_type":"van","start_time":"2026-03-03T06:30:00-06:00","end_time":"2026-03-03T07:01:22-06:00","km":13.686165,"stops":[{"request":"w8","kind":"pickup","arrival":"2026-03-03T06:34:56-06:00","time":"2026-03-03T06:34:56-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w11","kind":"pickup","arrival":"2026-03-03T06:41:45-06:00","time":"2026-03-03T06:41:45-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w8","kind":"dropoff","arrival":"2026-03-03T06:49:08-06:00","time":"2026-03-03T06:49:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w7","kind":"pickup","arrival":"2026-03-03T06:49:38-06:00","time":"2026-03-03T06:49:38-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w20","kind":"pickup","arrival":"2026-03-03T06:52:31-06:00","time":"2026-03-03T06:52:31-06:00","idle_min":0.0,"late_min":0.0,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"w11","kind":"dropoff","arrival":"2026-03-03T06:55:30-06:00","time":"2026-03-03T06:55:30-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"w20","kind":"dropoff","arrival":"2026-03-03T06:56:44-06:00","time":"2026-03-03T06:56:44-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"w7","kind":"dropoff","arrival":"2026-03-03T06:57:14-06:00","time":"2026-03-03T06:57:14-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}],"unserved":[],"breaches":[],"no_shows":[],"will_call":[],"moves":[],"notices":[],"travel_source":"estimate","stats":{"seconds":2.0177724840000337,"road_seconds":0.0,"first_plan_seconds":0.09227229299995088,"labels":0,"columns":0,"cuts":0,"nodes":0,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":0,"outflow_branching":0,"probabilistic_dominance":0,"dual_smoothing":0,"diving":0,"shortlist":0,"lagrangian_bound":41656,"heuristic":3532}}}', '{"model":"tight","violation_probability":0.05,"max_risk":0.0,"service_rate":1.0,"scenarios":5000,"seed":0,"law":"each party''s own histogram, or else a law with its stated range, mean and variance; parties are independent","routes":[{"vehicle":"van-1","seats":6,"max_risk":0.0,"max_hoeffding":0.0,"max_tight":0.0,"overflow_probability":0.0,"late_min":0.0,"stops":[{"request":"w0","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w16","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w2","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w18","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w2","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w4","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w18","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w12","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w13","kind":"pickup","booked":5,"held_back":0,"free":1,"risk":0.0,"left_behind":0.0},{"request":"w13","kind":"dropoff","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w0","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w19","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w3","kind":"pickup","booked":5,"held_back":0,"free":1,"risk":0.0,"left_behind":0.0},{"request":"w4","kind":"dropoff","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w16","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w3","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w12","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w9","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w19","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w6","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w6","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w22","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w22","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w9","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0},{"request":"w1","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w17","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w15","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w17","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w5","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w21","kind":"pickup","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w14","kind":"pickup","booked":5,"held_back":0,"free":1,"risk":0.0,"left_behind":0.0},{"request":"w5","kind":"dropoff","booked":4,"held_back":0,"free":2,"risk":0.0,"left_behind":0.0},{"request":"w15","kind":"dropoff","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w21","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w23","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w1","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w14","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w10","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w10","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w23","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0}]},{"vehicle":"van-2","seats":6,"max_risk":0.0,"max_hoeffding":0.0,"max_tight":0.0,"overflow_probability":0.0,"late_min":0.0,"stops":[{"request":"w8","kind":"pickup","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w11","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w8","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w7","kind":"pickup","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w20","kind":"pickup","booked":3,"held_back":0,"free":3,"risk":0.0,"left_behind":0.0},{"request":"w11","kind":"dropoff","booked":2,"held_back":0,"free":4,"risk":0.0,"left_behind":0.0},{"request":"w20","kind":"dropoff","booked":1,"held_back":0,"free":5,"risk":0.0,"left_behind":0.0},{"request":"w7","kind":"dropoff","booked":0,"held_back":0,"free":6,"risk":0.0,"left_behind":0.0}]}]}', NULL);
INSERT INTO progress VALUES (1, 0.032618110999919736, 314.1205464417052, NULL);
INSERT INTO progress VALUES (1, 0.29840353600002345, 301.2458465672239, 256.25027885473537);
INSERT INTO progress VALUES (1, 0.4668232120000084, 301.245847, 301.24574656722393);
INSERT INTO progress VALUES (2, 0.04682131399999889, 301.2458465672239, NULL);
INSERT INTO progress VALUES (2, 0.3787819290000698, 301.2458465672239, 256.25027885473537);
INSERT INTO progress VALUES (2, 0.6141241190000528, 301.245847, 301.24574656722393);
INSERT INTO progress VALUES (3, 0.09232264799993573, 258.0390523306549, 39.921268783102754);
INSERT INTO progress VALUES (3, 0.3949471389998962, 227.5125216689226, 39.921268783102754);
INSERT INTO progress VALUES (3, 1.377068091999945, 225.81029685791432, 39.921268783102754);
INSERT INTO records VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 1, '50c93f511b6e49b78e24b49a31aa3929', true, 1, '{"hours":{},"duties":[],"longest_ride_min":null,"risk_limit":null}');
INSERT INTO records VALUES ('4e226ffe8ee54ff88c81c897033d807e', 1, 'ef33ce6f3be4457f956ba32b197c09b4', true, 1, '{"hours":{},"duties":[],"longest_ride_min":null,"risk_limit":null}');
INSERT INTO replies VALUES ('6abde602aed1344f805362efd1dafabde282c26f00c862fad8d3cd8e38406669', '017ee43e7e25e04eb0ff82983731d44146c23184a604408fa2a9c8dcde2bf6b2', 'c335fffcae7a48858f16a2c13785e06c', NULL, 200, '{"content-length": "469", "content-type": "application/json", "etag": "\"9-1495be651b801ad3\""}', '\x7b226163636570746564223a747275652c227069636b7570223a7b22726f756e64223a226333333566666663616537613438383538663136613263313337383565303663222c2272657175657374223a226861696c6564222c227374617465223a2261737369676e6564222c2276656869636c65223a2276616e2d31222c227069636b75705f74696d65223a22323032362d30332d30335430383a30313a34342d30363a3030222c2264726f706f66665f74696d65223a22323032362d30332d30335430383a31363a35342d30363a3030222c2270726f6d697365645f66726f6d223a22323032362d30332d30335430373a35363a34342d30363a3030222c2270726f6d697365645f756e74696c223a22323032362d30332d30335430383a30353a30302d30363a3030222c227374616c65223a66616c73652c22617373756d6564223a66616c73652c22617272697665645f6174223a6e756c6c7d2c22726561736f6e223a6e756c6c2c2264657461696c223a6e756c6c2c226e6561726573745f7069636b75705f74696d65223a6e756c6c2c226561726c6965725f7069636b75705f74696d65223a6e756c6c2c226c617465725f7069636b75705f74696d65223a6e756c6c2c226e6f7469636573223a5b5d7d', '2027-01-01 06:45:19.65838+00');
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r1', 0, 'u-201', NULL, NULL, '{"id": "r1", "rider_id": "u-201", "pickup": {"lat": 41.8891, "lon": -87.7911, "label": "Alder Court", "earliest": "2026-03-03T06:50:00-06:00", "latest": "2026-03-03T07:00:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "College", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r2', 1, 'u-202', NULL, NULL, '{"id": "r2", "rider_id": "u-202", "pickup": {"lat": 41.8996, "lon": -87.7222, "label": "Birch Lane", "earliest": "2026-03-03T07:05:00-06:00", "latest": "2026-03-03T07:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T07:45:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r3', 2, 'u-203', NULL, NULL, '{"id": "r3", "rider_id": "u-203", "pickup": {"lat": 41.8913, "lon": -87.7894, "label": "Cedar Row", "earliest": "2026-03-03T06:45:00-06:00", "latest": "2026-03-03T06:55:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T07:25:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r4', 3, 'u-204', NULL, NULL, '{"id": "r4", "rider_id": "u-204", "pickup": {"lat": 41.9133, "lon": -87.7851, "label": "Dogwood Close", "earliest": "2026-03-03T06:40:00-06:00", "latest": "2026-03-03T06:50:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.905, "lon": -87.779, "label": "Day centre", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r5', 4, 'u-205', NULL, NULL, '{"id": "r5", "rider_id": "u-205", "pickup": {"lat": 41.8998, "lon": -87.791, "label": "Elm Terrace", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r6', 5, 'u-206', NULL, NULL, '{"id": "r6", "rider_id": "u-206", "pickup": {"lat": 41.9151, "lon": -87.7718, "label": "Fir Street", "earliest": "2026-03-03T07:20:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:00:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r7', 6, 'u-207', NULL, NULL, '{"id": "r7", "rider_id": "u-207", "pickup": {"lat": 41.8843, "lon": -87.7297, "label": "Ginkgo Walk", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r8', 7, 'u-208', NULL, NULL, '{"id": "r8", "rider_id": "u-208", "pickup": {"lat": 41.899, "lon": -87.78, "label": "Hazel Road", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r9', 8, 'u-209', NULL, NULL, '{"id": "r9", "rider_id": "u-209", "pickup": {"lat": 41.8703, "lon": -87.7785, "label": "Ivy Place", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('4e226ffe8ee54ff88c81c897033d807e', 'r10', 9, 'u-210', NULL, NULL, '{"id": "r10", "rider_id": "u-210", "pickup": {"lat": 41.8846, "lon": -87.7482, "label": "Juniper Way", "earliest": "2026-03-03T07:40:00-06:00", "latest": "2026-03-03T07:50:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.905, "lon": -87.779, "label": "Day centre", "window": "hard"}, "load": {"booked": 2, "min": 2, "max": 4, "mean": 2.04}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r1', 0, 'u-201', NULL, NULL, '{"id": "r1", "rider_id": "u-201", "pickup": {"lat": 41.8891, "lon": -87.7911, "label": "Alder Court", "earliest": "2026-03-03T06:50:00-06:00", "latest": "2026-03-03T07:00:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "College", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r2', 1, 'u-202', NULL, NULL, '{"id": "r2", "rider_id": "u-202", "pickup": {"lat": 41.8996, "lon": -87.7222, "label": "Birch Lane", "earliest": "2026-03-03T07:05:00-06:00", "latest": "2026-03-03T07:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T07:45:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r3', 2, 'u-203', NULL, NULL, '{"id": "r3", "rider_id": "u-203", "pickup": {"lat": 41.8913, "lon": -87.7894, "label": "Cedar Row", "earliest": "2026-03-03T06:45:00-06:00", "latest": "2026-03-03T06:55:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T07:25:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r4', 3, 'u-204', NULL, NULL, '{"id": "r4", "rider_id": "u-204", "pickup": {"lat": 41.9133, "lon": -87.7851, "label": "Dogwood Close", "earliest": "2026-03-03T06:40:00-06:00", "latest": "2026-03-03T06:50:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.905, "lon": -87.779, "label": "Day centre", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r5', 4, 'u-205', NULL, NULL, '{"id": "r5", "rider_id": "u-205", "pickup": {"lat": 41.8998, "lon": -87.791, "label": "Elm Terrace", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w4', 4, NULL, NULL, NULL, '{"id": "w4", "pickup": {"lat": 41.8998, "lon": -87.791, "window": "hard"}, "dropoff": {"lat": 41.9151, "lon": -87.7718, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r6', 5, 'u-206', NULL, NULL, '{"id": "r6", "rider_id": "u-206", "pickup": {"lat": 41.9151, "lon": -87.7718, "label": "Fir Street", "earliest": "2026-03-03T07:20:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:00:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r7', 6, 'u-207', NULL, NULL, '{"id": "r7", "rider_id": "u-207", "pickup": {"lat": 41.8843, "lon": -87.7297, "label": "Ginkgo Walk", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r8', 7, 'u-208', NULL, NULL, '{"id": "r8", "rider_id": "u-208", "pickup": {"lat": 41.899, "lon": -87.78, "label": "Hazel Road", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r9', 8, 'u-209', NULL, NULL, '{"id": "r9", "rider_id": "u-209", "pickup": {"lat": 41.8703, "lon": -87.7785, "label": "Ivy Place", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 'r10', 9, 'u-210', NULL, NULL, '{"id": "r10", "rider_id": "u-210", "pickup": {"lat": 41.8846, "lon": -87.7482, "label": "Juniper Way", "earliest": "2026-03-03T07:40:00-06:00", "latest": "2026-03-03T07:50:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.905, "lon": -87.779, "label": "Day centre", "window": "hard"}, "load": {"booked": 2, "min": 2, "max": 4, "mean": 2.04}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w5', 5, NULL, NULL, NULL, '{"id": "w5", "pickup": {"lat": 41.9151, "lon": -87.7718, "window": "hard"}, "dropoff": {"lat": 41.9011, "lon": -87.7891, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w6', 6, NULL, NULL, NULL, '{"id": "w6", "pickup": {"lat": 41.8843, "lon": -87.7297, "window": "hard"}, "dropoff": {"lat": 41.8843, "lon": -87.7297, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w7', 7, NULL, NULL, NULL, '{"id": "w7", "pickup": {"lat": 41.899, "lon": -87.78, "window": "hard"}, "dropoff": {"lat": 41.8891, "lon": -87.7911, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w8', 8, NULL, NULL, NULL, '{"id": "w8", "pickup": {"lat": 41.8703, "lon": -87.7785, "window": "hard"}, "dropoff": {"lat": 41.899, "lon": -87.78, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w9', 9, NULL, NULL, NULL, '{"id": "w9", "pickup": {"lat": 41.8846, "lon": -87.7482, "window": "hard"}, "dropoff": {"lat": 41.8996, "lon": -87.7222, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w10', 10, NULL, NULL, NULL, '{"id": "w10", "pickup": {"lat": 41.8809, "lon": -87.7806, "window": "hard"}, "dropoff": {"lat": 41.8703, "lon": -87.7785, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w11', 11, NULL, NULL, NULL, '{"id": "w11", "pickup": {"lat": 41.8838, "lon": -87.7554, "window": "hard"}, "dropoff": {"lat": 41.8913, "lon": -87.7894, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w12', 12, NULL, NULL, NULL, '{"id": "w12", "pickup": {"lat": 41.9011, "lon": -87.7891, "window": "hard"}, "dropoff": {"lat": 41.8846, "lon": -87.7482, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w13', 13, NULL, NULL, NULL, '{"id": "w13", "pickup": {"lat": 41.9094, "lon": -87.7828, "window": "hard"}, "dropoff": {"lat": 41.9133, "lon": -87.7851, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w14', 14, NULL, NULL, NULL, '{"id": "w14", "pickup": {"lat": 41.9209, "lon": -87.7888, "window": "hard"}, "dropoff": {"lat": 41.8809, "lon": -87.7806, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w15', 15, NULL, NULL, NULL, '{"id": "w15", "pickup": {"lat": 41.9059, "lon": -87.7475, "window": "hard"}, "dropoff": {"lat": 41.8998, "lon": -87.791, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w16', 16, NULL, NULL, NULL, '{"id": "w16", "pickup": {"lat": 41.8891, "lon": -87.7911, "window": "hard"}, "dropoff": {"lat": 41.8838, "lon": -87.7554, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w17', 17, NULL, NULL, NULL, '{"id": "w17", "pickup": {"lat": 41.8996, "lon": -87.7222, "window": "hard"}, "dropoff": {"lat": 41.9151, "lon": -87.7718, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w18', 18, NULL, NULL, NULL, '{"id": "w18", "pickup": {"lat": 41.8913, "lon": -87.7894, "window": "hard"}, "dropoff": {"lat": 41.9011, "lon": -87.7891, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w19', 19, NULL, NULL, NULL, '{"id": "w19", "pickup": {"lat": 41.9133, "lon": -87.7851, "window": "hard"}, "dropoff": {"lat": 41.8843, "lon": -87.7297, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w20', 20, NULL, NULL, NULL, '{"id": "w20", "pickup": {"lat": 41.8998, "lon": -87.791, "window": "hard"}, "dropoff": {"lat": 41.8891, "lon": -87.7911, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w21', 21, NULL, NULL, NULL, '{"id": "w21", "pickup": {"lat": 41.9151, "lon": -87.7718, "window": "hard"}, "dropoff": {"lat": 41.899, "lon": -87.78, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r1', 0, 'u-201', '2026-03-03 12:50:00+00', '2026-03-03 13:00:00+00', '{"id": "r1", "rider_id": "u-201", "pickup": {"lat": 41.8891, "lon": -87.7911, "label": "Alder Court", "earliest": "2026-03-03T06:50:00-06:00", "latest": "2026-03-03T07:00:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "College", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T06:50:00-06:00", "promised_until": "2026-03-03T07:00:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r2', 1, 'u-202', '2026-03-03 13:05:00+00', '2026-03-03 13:15:00+00', '{"id": "r2", "rider_id": "u-202", "pickup": {"lat": 41.8996, "lon": -87.7222, "label": "Birch Lane", "earliest": "2026-03-03T07:05:00-06:00", "latest": "2026-03-03T07:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T07:45:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:05:00-06:00", "promised_until": "2026-03-03T07:15:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r3', 2, 'u-203', '2026-03-03 12:45:00+00', '2026-03-03 12:55:00+00', '{"id": "r3", "rider_id": "u-203", "pickup": {"lat": 41.8913, "lon": -87.7894, "label": "Cedar Row", "earliest": "2026-03-03T06:45:00-06:00", "latest": "2026-03-03T06:55:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T07:25:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T06:45:00-06:00", "promised_until": "2026-03-03T06:55:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r4', 3, 'u-204', '2026-03-03 12:40:00+00', '2026-03-03 12:50:00+00', '{"id": "r4", "rider_id": "u-204", "pickup": {"lat": 41.9133, "lon": -87.7851, "label": "Dogwood Close", "earliest": "2026-03-03T06:40:00-06:00", "latest": "2026-03-03T06:50:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.905, "lon": -87.779, "label": "Day centre", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T06:40:00-06:00", "promised_until": "2026-03-03T06:50:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r5', 4, 'u-205', '2026-03-03 13:35:41+00', '2026-03-03 13:45:00+00', '{"id": "r5", "rider_id": "u-205", "pickup": {"lat": 41.8998, "lon": -87.791, "label": "Elm Terrace", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:35:41-06:00", "promised_until": "2026-03-03T07:45:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r6', 5, 'u-206', '2026-03-03 13:20:00+00', '2026-03-03 13:30:00+00', '{"id": "r6", "rider_id": "u-206", "pickup": {"lat": 41.9151, "lon": -87.7718, "label": "Fir Street", "earliest": "2026-03-03T07:20:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:00:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:20:00-06:00", "promised_until": "2026-03-03T07:30:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r7', 6, 'u-207', '2026-03-03 13:38:34+00', '2026-03-03 13:45:00+00', '{"id": "r7", "rider_id": "u-207", "pickup": {"lat": 41.8843, "lon": -87.7297, "label": "Ginkgo Walk", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:38:34-06:00", "promised_until": "2026-03-03T07:45:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r8', 7, 'u-208', '2026-03-03 13:25:00+00', '2026-03-03 13:35:00+00', '{"id": "r8", "rider_id": "u-208", "pickup": {"lat": 41.899, "lon": -87.78, "label": "Hazel Road", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:25:00-06:00", "promised_until": "2026-03-03T07:35:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r9', 8, 'u-209', '2026-03-03 13:26:15+00', '2026-03-03 13:41:15+00', '{"id": "r9", "rider_id": "u-209", "pickup": {"lat": 41.8703, "lon": -87.7785, "label": "Ivy Place", "earliest": "2026-03-03T07:25:00-06:00", "latest": "2026-03-03T07:35:00-06:00", "window": "soft", "max_late_min": 10.0}, "dropoff": {"lat": 41.8735, "lon": -87.764, "label": "Clinic", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:26:15-06:00", "promised_until": "2026-03-03T07:41:15-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'r10', 9, 'u-210', '2026-03-03 13:43:03+00', '2026-03-03 13:50:00+00', '{"id": "r10", "rider_id": "u-210", "pickup": {"lat": 41.8846, "lon": -87.7482, "label": "Juniper Way", "earliest": "2026-03-03T07:40:00-06:00", "latest": "2026-03-03T07:50:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.905, "lon": -87.779, "label": "Day centre", "window": "hard"}, "load": {"booked": 2, "min": 2, "max": 4, "mean": 2.04}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:43:03-06:00", "promised_until": "2026-03-03T07:50:00-06:00"}', 2);
INSERT INTO requests VALUES ('c335fffcae7a48858f16a2c13785e06c', 'hailed', 10, 'u-300', '2026-03-03 13:56:44+00', '2026-03-03 14:05:00+00', '{"id": "hailed", "rider_id": "u-300", "pickup": {"lat": 41.895, "lon": -87.77, "earliest": "2026-03-03T07:50:00-06:00", "latest": "2026-03-03T08:05:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.875, "lon": -87.75, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-03T07:56:44-06:00", "promised_until": "2026-03-03T08:05:00-06:00"}', 9);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w0', 0, NULL, NULL, NULL, '{"id": "w0", "pickup": {"lat": 41.8891, "lon": -87.7911, "window": "hard"}, "dropoff": {"lat": 41.9133, "lon": -87.7851, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w1', 1, NULL, NULL, NULL, '{"id": "w1", "pickup": {"lat": 41.8996, "lon": -87.7222, "window": "hard"}, "dropoff": {"lat": 41.8809, "lon": -87.7806, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w2', 2, NULL, NULL, NULL, '{"id": "w2", "pickup": {"lat": 41.8913, "lon": -87.7894, "window": "hard"}, "dropoff": {"lat": 41.8998, "lon": -87.791, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w3', 3, NULL, NULL, NULL, '{"id": "w3", "pickup": {"lat": 41.9133, "lon": -87.7851, "window": "hard"}, "dropoff": {"lat": 41.8838, "lon": -87.7554, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w22', 22, NULL, NULL, NULL, '{"id": "w22", "pickup": {"lat": 41.8843, "lon": -87.7297, "window": "hard"}, "dropoff": {"lat": 41.8996, "lon": -87.7222, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 'w23', 23, NULL, NULL, NULL, '{"id": "w23", "pickup": {"lat": 41.899, "lon": -87.78, "window": "hard"}, "dropoff": {"lat": 41.8703, "lon": -87.7785, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO rounds VALUES ('4e226ffe8ee54ff88c81c897033d807e', 1, 'draft', 'America/Chicago', '2026-03-03 12:30:00+00', '2026-03-03 15:00:00+00', 10, '{"name": "draft", "timezone": "America/Chicago", "start": "2026-03-03T06:30:00-06:00", "end": "2026-03-03T09:00:00-06:00", "vehicles": [{"id": "van", "count": 4, "seats": 6, "wheelchairs": 1, "layouts": [], "features": [], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "available_from": "2026-03-03T06:30:00-06:00", "available_until": "2026-03-03T08:30:00-06:00", "breaks": [{"earliest": "2026-03-03T07:00:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.5}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "max_wait_min": 5.0, "move_cost": 0.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:45:14.908993+00', NULL, 'ef33ce6f3be4457f956ba32b197c09b4', NULL, NULL, false);
INSERT INTO rounds VALUES ('53c8fc1f0ffe4f679a5e50711717831a', 1, 'solved', 'America/Chicago', '2026-03-03 12:30:00+00', '2026-03-03 15:00:00+00', 10, '{"name": "solved", "timezone": "America/Chicago", "start": "2026-03-03T06:30:00-06:00", "end": "2026-03-03T09:00:00-06:00", "vehicles": [{"id": "van", "count": 4, "seats": 6, "wheelchairs": 1, "layouts": [], "features": [], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "available_from": "2026-03-03T06:30:00-06:00", "available_until": "2026-03-03T08:30:00-06:00", "breaks": [{"earliest": "2026-03-03T07:00:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.5}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "max_wait_min": 5.0, "move_cost": 0.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:45:14.997753+00', NULL, 'c02f24bcce2c41f0af5a4ad8aa777ec1', NULL, NULL, false);
INSERT INTO rounds VALUES ('c335fffcae7a48858f16a2c13785e06c', 10, 'in progress', 'America/Chicago', '2026-03-03 12:30:00+00', '2026-03-03 15:00:00+00', 11, '{"name": "in progress", "timezone": "America/Chicago", "start": "2026-03-03T06:30:00-06:00", "end": "2026-03-03T09:00:00-06:00", "vehicles": [{"id": "van", "count": 4, "seats": 6, "wheelchairs": 1, "layouts": [], "features": [], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "available_from": "2026-03-03T06:30:00-06:00", "available_until": "2026-03-03T08:30:00-06:00", "breaks": [{"earliest": "2026-03-03T07:00:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.5}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "max_wait_min": 5.0, "move_cost": 0.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:45:17.970673+00', '{"out_of_service": ["van-1"], "travel": "estimate"}', '7f0ebbe54d78464385d442528b56e065', '2026-03-03 13:12:00+00', '2026-03-03 13:12:00+00', false);
INSERT INTO rounds VALUES ('8e6e18dc67b4442c9d94ee544cb186ce', 1, 'interrupted', 'America/Chicago', '2026-03-03 12:30:00+00', '2026-03-03 15:00:00+00', 24, '{"name": "interrupted", "timezone": "America/Chicago", "start": "2026-03-03T06:30:00-06:00", "end": "2026-03-03T09:00:00-06:00", "vehicles": [{"id": "van", "count": 4, "seats": 6, "wheelchairs": 1, "layouts": [], "features": [], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "available_from": "2026-03-03T06:30:00-06:00", "available_until": "2026-03-03T08:30:00-06:00", "breaks": [{"earliest": "2026-03-03T07:00:00-06:00", "latest": "2026-03-03T07:30:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.5}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "max_wait_min": 5.0, "move_cost": 0.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:45:22.33865+00', NULL, '82d0597cc2164b4f90947efb3d537f70', NULL, NULL, false);
INSERT INTO runs VALUES (1, '53c8fc1f0ffe4f679a5e50711717831a', 1, 'solved', 60, 1, NULL, '2027-01-01 06:45:32.652643+00', '2027-01-01 06:45:15.019382+00', NULL, '2027-01-01 06:45:17.898244+00', NULL, 0.4668232120000084, 301.245847, 301.24574656722393, 3.333914047081933e-07, 10);
INSERT INTO runs VALUES (2, 'c335fffcae7a48858f16a2c13785e06c', 1, 'solved', 60, 1, NULL, '2027-01-01 06:45:33.622068+00', '2027-01-01 06:45:17.982179+00', NULL, '2027-01-01 06:45:18.875017+00', NULL, 0.6141241190000528, 301.245847, 301.24574656722393, 3.333914047081933e-07, 10);
INSERT INTO runs VALUES (3, '8e6e18dc67b4442c9d94ee544cb186ce', 1, 'queued', 2.622931908000055, 0, NULL, '2027-01-01 06:45:39.812243+00', '2027-01-01 06:45:24.740473+00', NULL, NULL, NULL, 1.377068091999945, 225.81029685791432, 39.921268783102754, 0.8232088202416108, 24);
INSERT INTO timetables VALUES ('c335fffcae7a48858f16a2c13785e06c', 'van-2', 1, 8, '{"past": [{"kind": "pickup", "request": "r3", "place": [41.8913, -87.7894, null], "sets_off": 11.550863887617869, "arrival": 16.166666666666668, "time": 16.166666666666668, "service": 0.5, "reported": true, "may_board": true}, {"kind": "dropoff", "request": "r3", "place": [41.8735, -87.764, null], "sets_off": 16.666666666666238, "arrival": 24.17486176656647, "time": 24.17486176656647, "service": 0.5, "reported": true, "may_board": true}, {"kind": "pickup", "request": "r2", "place": [41.8996, -87.7222, null], "sets_off": 24.67486176656707, "arrival": 36.41698608489381, "time": 36.41698608489381, "service": 0.5, "reported": true, "may_board": true}], "ahead": [{"kind": "dropoff", "request": "r2", "place": [41.8735, -87.764, null], "sets_off": 36.91698608489381, "arrival": 48.65911040322114, "time": 48.65911040322114, "service": 0.5, "reported": false, "may_board": true}, {"kind": "break", "request": null, "place": [41.8735, -87.764, null], "sets_off": 49.15911040322114, "arrival": 49.15911040322114, "time": 49.15911040322114, "service": 10.0, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r9", "place": [41.8703, -87.7785, null], "sets_off": 59.15911040322114, "arrival": 62.41488552766484, "time": 62.41488552766484, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r5", "place": [41.8998, -87.791, null], "sets_off": 62.91488552766484, "arrival": 71.85785042031853, "time": 71.85785042031853, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r9", "place": [41.8735, -87.764, null], "sets_off": 72.35785042031853, "arrival": 81.92779948153247, "time": 81.92779948153247, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r5", "place": [41.8735, -87.764, null], "sets_off": 82.42779948153247, "arrival": 82.42779948153247, "time": 82.42779948153247, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 82.92779948153247, "arrival": 87.45228179495635, "time": 87.45228179495635, "service": 0.0, "reported": false, "may_board": true}], "now": 36.416666666666664, "planned": {"past": [], "ahead": [{"kind": "pickup", "request": "r3", "place": [41.8913, -87.7894, null], "sets_off": 11.550863887617869, "arrival": 15.0, "time": 15.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r3", "place": [41.8735, -87.764, null], "sets_off": 15.5, "arrival": 23.0081950998998, "time": 23.0081950998998, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r2", "place": [41.8996, -87.7222, null], "sets_off": 23.5081950998998, "arrival": 35.250319418227136, "time": 35.250319418227136, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r2", "place": [41.8735, -87.764, null], "sets_off": 35.750319418227136, "arrival": 47.49244373655446, "time": 47.49244373655446, "service": 0.5, "reported": false, "may_board": true}, {"kind": "break", "request": null, "place": [41.8735, -87.764, null], "sets_off": 47.99244373655446, "arrival": 47.99244373655446, "time": 47.99244373655446, "service": 10.0, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r9", "place": [41.8703, -87.7785, null], "sets_off": 57.99244373655446, "arrival": 61.248218860998165, "time": 61.248218860998165, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r5", "place": [41.8998, -87.791, null], "sets_off": 61.748218860998165, "arrival": 70.69118375365184, "time": 70.69118375365184, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r9", "place": [41.8735, -87.764, null], "sets_off": 71.19118375365184, "arrival": 80.7611328148658, "time": 80.7611328148658, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r5", "place": [41.8735, -87.764, null], "sets_off": 81.2611328148658, "arrival": 81.2611328148658, "time": 81.2611328148658, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 81.7611328148658, "arrival": 86.28561512828966, "time": 86.28561512828966, "service": 0.0, "reported": false, "may_board": true}], "now": -Infinity}, "steps": [[["r3", "picked_up"], 12.15, 16.166666666666668], [["r3", "dropped_off"], 21.166666666666668, 24.166666666666668], [["r2", "picked_up"], 35.13333333333333, 36.416666666666664]], "previous": {"past": [{"kind": "pickup", "request": "r3", "place": [41.8913, -87.7894, null], "sets_off": 11.550863887617869, "arrival": 16.166666666666668, "time": 16.166666666666668, "service": 0.5, "reported": true, "may_board": true}, {"kind": "dropoff", "request": "r3", "place": [41.8735, -87.764, null], "sets_off": 16.666666666666238, "arrival": 24.17486176656647, "time": 24.17486176656647, "service": 0.5, "reported": true, "may_board": true}], "ahead": [{"kind": "pickup", "request": "r2", "place": [41.8996, -87.7222, null], "sets_off": 24.67486176656647, "arrival": 36.41698608489381, "time": 36.41698608489381, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r2", "place": [41.8735, -87.764, null], "sets_off": 36.91698608489381, "arrival": 48.659110403221135, "time": 48.659110403221135, "service": 0.5, "reported": false, "may_board": true}, {"kind": "break", "request": null, "place": [41.8735, -87.764, null], "sets_off": 49.159110403221135, "arrival": 49.159110403221135, "time": 49.159110403221135, "service": 10.0, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r9", "place": [41.8703, -87.7785, null], "sets_off": 59.159110403221135, "arrival": 62.414885527664836, "time": 62.414885527664836, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r5", "place": [41.8998, -87.791, null], "sets_off": 62.914885527664836, "arrival": 71.85785042031851, "time": 71.85785042031851, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r9", "place": [41.8735, -87.764, null], "sets_off": 72.35785042031851, "arrival": 81.92779948153247, "time": 81.92779948153247, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r5", "place": [41.8735, -87.764, null], "sets_off": 82.42779948153247, "arrival": 82.42779948153247, "time": 82.42779948153247, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 82.92779948153247, "arrival": 87.45228179495635, "time": 87.45228179495635, "service": 0.0, "reported": false, "may_board": true}], "now": 24.166666666666668}}', '{"vehicle":"van-2","vehicle_type":"van","start_time":"2026-03-03T06:41:33-06:00","end_time":"2026-03-03T07:57:27-06:00","km":30.367376,"stops":[{"request":"r3","kind":"pickup","arrival":"2026-03-03T06:46:10-06:00","time":"2026-03-03T06:46:10-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r3","kind":"dropoff","arrival":"2026-03-03T06:54:10-06:00","time":"2026-03-03T06:54:10-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r2","kind":"pickup","arrival":"2026-03-03T07:06:25-06:00","time":"2026-03-03T07:06:25-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r2","kind":"dropoff","arrival":"2026-03-03T07:18:40-06:00","time":"2026-03-03T07:18:40-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"r9","kind":"pickup","arrival":"2026-03-03T07:32:25-06:00","time":"2026-03-03T07:32:25-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r5","kind":"pickup","arrival":"2026-03-03T07:41:51-06:00","time":"2026-03-03T07:41:51-06:00","idle_min":0.0,"late_min":6.8579,"on_board":3,"risk":0.0,"state":"planned","overdue":false},{"request":"r9","kind":"dropoff","arrival":"2026-03-03T07:51:56-06:00","time":"2026-03-03T07:51:56-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r5","kind":"dropoff","arrival":"2026-03-03T07:52:26-06:00","time":"2026-03-03T07:52:26-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-03T07:19:10-06:00","end_time":"2026-03-03T07:29:10-06:00","reported":false}]}');
INSERT INTO timetables VALUES ('c335fffcae7a48858f16a2c13785e06c', 'van-1', 0, 10, '{"past": [{"kind": "no_show", "request": "r4", "place": [41.9133, -87.7851, null], "sets_off": 3.0650544017496912, "arrival": 12.15, "time": 12.15, "service": 0.0, "reported": true, "may_board": true}, {"kind": "pickup", "request": "r1", "place": [41.8891, -87.7911, null], "sets_off": 14.052142755366429, "arrival": 21.166666666666668, "time": 21.166666666666668, "service": 0.5, "reported": true, "may_board": false}, {"kind": "dropoff", "request": "r1", "place": [41.918, -87.742, null], "sets_off": 21.66666666666456, "arrival": 35.13623738854428, "time": 35.13623738854428, "service": 0.5, "reported": true, "may_board": true}, {"kind": "break", "request": null, "place": [41.918, -87.742, null], "sets_off": 35.63623738854428, "arrival": 35.63623738854428, "time": 35.63623738854428, "service": 10.0, "reported": false, "may_board": true}], "ahead": [{"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 45.63623738854428, "arrival": 56.96809748981249, "time": 56.96809748981249, "service": 0.0, "reported": false, "may_board": true}], "now": 42.0}', '{"vehicle":"van-1","vehicle_type":"van","start_time":"2026-03-03T06:33:04-06:00","end_time":"2026-03-03T07:26:58-06:00","km":19.91639,"stops":[{"request":"r1","kind":"pickup","arrival":"2026-03-03T06:51:10-06:00","time":"2026-03-03T06:51:10-06:00","idle_min":1.9,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r1","kind":"dropoff","arrival":"2026-03-03T07:05:08-06:00","time":"2026-03-03T07:05:08-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-03T07:05:38-06:00","end_time":"2026-03-03T07:15:38-06:00","reported":false}]}');
INSERT INTO timetables VALUES ('c335fffcae7a48858f16a2c13785e06c', 'van-3', 2, 10, '{"past": [], "ahead": [{"kind": "pickup", "request": "r6", "place": [41.9151, -87.7718, null], "sets_off": 42.0, "arrival": 50.11431238088012, "time": 50.11431238088012, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r8", "place": [41.899, -87.78, null], "sets_off": 50.61431238088012, "arrival": 55.59210310961155, "time": 55.59210310961155, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r8", "place": [41.8735, -87.764, null], "sets_off": 56.09210310961155, "arrival": 64.2289944679181, "time": 64.2289944679181, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "r7", "place": [41.8843, -87.7297, null], "sets_off": 64.7289944679181, "arrival": 72.7453789052922, "time": 72.7453789052922, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r7", "place": [41.8735, -87.764, null], "sets_off": 73.2453789052922, "arrival": 81.26176334266628, "time": 81.26176334266628, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r6", "place": [41.8735, -87.764, null], "sets_off": 81.76176334266628, "arrival": 81.76176334266628, "time": 81.76176334266628, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 82.26176334266628, "arrival": 86.78624565609016, "time": 86.78624565609016, "service": 0.0, "reported": false, "may_board": true}], "now": 42.0}', '{"vehicle":"van-3","vehicle_type":"van","start_time":"2026-03-03T07:12:00-06:00","end_time":"2026-03-03T07:56:47-06:00","km":20.893123,"stops":[{"request":"r6","kind":"pickup","arrival":"2026-03-03T07:20:07-06:00","time":"2026-03-03T07:20:07-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r8","kind":"pickup","arrival":"2026-03-03T07:25:36-06:00","time":"2026-03-03T07:25:36-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r8","kind":"dropoff","arrival":"2026-03-03T07:34:14-06:00","time":"2026-03-03T07:34:14-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r7","kind":"pickup","arrival":"2026-03-03T07:42:45-06:00","time":"2026-03-03T07:42:45-06:00","idle_min":0.0,"late_min":7.7454,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r7","kind":"dropoff","arrival":"2026-03-03T07:51:16-06:00","time":"2026-03-03T07:51:16-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"r6","kind":"dropoff","arrival":"2026-03-03T07:51:46-06:00","time":"2026-03-03T07:51:46-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}');
INSERT INTO timetables VALUES ('c335fffcae7a48858f16a2c13785e06c', 'van-4', 3, 10, '{"past": [], "ahead": [{"kind": "pickup", "request": "r10", "place": [41.8846, -87.7482, null], "sets_off": 67.69598351388885, "arrival": 73.3812314947193, "time": 73.3812314947193, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "r10", "place": [41.905, -87.779, null], "sets_off": 73.8812314947193, "arrival": 82.75353475471496, "time": 82.75353475471496, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "hailed", "place": [41.895, -87.77, null], "sets_off": 83.25353475471496, "arrival": 86.73333333333332, "time": 86.73333333333332, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "hailed", "place": [41.875, -87.75, null], "sets_off": 87.23333333333332, "arrival": 94.44193021600165, "time": 94.44193021600165, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 94.94193021600165, "arrival": 101.25238626248212, "time": 101.25238626248212, "service": 0.0, "reported": false, "may_board": true}], "now": 42.0}', '{"vehicle":"van-4","vehicle_type":"van","start_time":"2026-03-03T07:37:42-06:00","end_time":"2026-03-03T08:11:15-06:00","km":15.778201,"stops":[{"request":"r10","kind":"pickup","arrival":"2026-03-03T07:43:23-06:00","time":"2026-03-03T07:43:23-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"r10","kind":"dropoff","arrival":"2026-03-03T07:52:45-06:00","time":"2026-03-03T07:52:45-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"hailed","kind":"pickup","arrival":"2026-03-03T07:56:44-06:00","time":"2026-03-03T07:56:44-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"hailed","kind":"dropoff","arrival":"2026-03-03T08:04:27-06:00","time":"2026-03-03T08:04:27-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}');
SELECT pg_catalog.setval('places_id_seq', 60, true);
SELECT pg_catalog.setval('road_blocks_id_seq', 1, false);
SELECT pg_catalog.setval('runs_id_seq', 3, true);
SELECT pg_catalog.setval('webhook_messages_id_seq', 1, false);
ALTER TABLE ONLY alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY assignments
    ADD CONSTRAINT pk_assignments PRIMARY KEY (round_id, request_id);
ALTER TABLE ONLY checkpoints
    ADD CONSTRAINT pk_checkpoints PRIMARY KEY (run_id);
ALTER TABLE ONLY driver_tokens
    ADD CONSTRAINT pk_driver_tokens PRIMARY KEY (digest);
ALTER TABLE ONLY events
    ADD CONSTRAINT pk_events PRIMARY KEY (round_id, "position");
ALTER TABLE ONLY geocodes
    ADD CONSTRAINT pk_geocodes PRIMARY KEY (digest);
ALTER TABLE ONLY keys
    ADD CONSTRAINT pk_keys PRIMARY KEY (id);
ALTER TABLE ONLY odometers
    ADD CONSTRAINT pk_odometers PRIMARY KEY (round_id, vehicle, "time");
ALTER TABLE ONLY order_trips
    ADD CONSTRAINT pk_order_trips PRIMARY KEY (round_id, order_id);
ALTER TABLE ONLY places
    ADD CONSTRAINT pk_places PRIMARY KEY (id);
ALTER TABLE ONLY plans
    ADD CONSTRAINT pk_plans PRIMARY KEY (round_id);
ALTER TABLE ONLY positions
    ADD CONSTRAINT pk_positions PRIMARY KEY (round_id, vehicle);
ALTER TABLE ONLY progress
    ADD CONSTRAINT pk_progress PRIMARY KEY (run_id, seconds);
ALTER TABLE ONLY records
    ADD CONSTRAINT pk_records PRIMARY KEY (round_id);
ALTER TABLE ONLY replies
    ADD CONSTRAINT pk_replies PRIMARY KEY (digest);
ALTER TABLE ONLY requests
    ADD CONSTRAINT pk_requests PRIMARY KEY (round_id, id);
ALTER TABLE ONLY rider_tokens
    ADD CONSTRAINT pk_rider_tokens PRIMARY KEY (digest);
ALTER TABLE ONLY riders
    ADD CONSTRAINT pk_riders PRIMARY KEY (id);
ALTER TABLE ONLY road_blocks
    ADD CONSTRAINT pk_road_blocks PRIMARY KEY (id);
ALTER TABLE ONLY rounds
    ADD CONSTRAINT pk_rounds PRIMARY KEY (id);
ALTER TABLE ONLY runs
    ADD CONSTRAINT pk_runs PRIMARY KEY (id);
ALTER TABLE ONLY standing_orders
    ADD CONSTRAINT pk_standing_orders PRIMARY KEY (id);
ALTER TABLE ONLY tallies
    ADD CONSTRAINT pk_tallies PRIMARY KEY (round_id, kind, hour);
ALTER TABLE ONLY template_rounds
    ADD CONSTRAINT pk_template_rounds PRIMARY KEY (round_id);
ALTER TABLE ONLY templates
    ADD CONSTRAINT pk_templates PRIMARY KEY (name);
ALTER TABLE ONLY timetables
    ADD CONSTRAINT pk_timetables PRIMARY KEY (round_id, vehicle);
ALTER TABLE ONLY upload_choices
    ADD CONSTRAINT pk_upload_choices PRIMARY KEY (digest);
ALTER TABLE ONLY webhook_endpoints
    ADD CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id);
ALTER TABLE ONLY webhook_messages
    ADD CONSTRAINT pk_webhook_messages PRIMARY KEY (id);
ALTER TABLE ONLY webhook_pickups
    ADD CONSTRAINT pk_webhook_pickups PRIMARY KEY (round_id, request_id, endpoint_id);
ALTER TABLE ONLY keys
    ADD CONSTRAINT uq_keys_digest UNIQUE (digest);
ALTER TABLE ONLY template_rounds
    ADD CONSTRAINT uq_template_rounds_template_day UNIQUE (template, day);
ALTER TABLE ONLY webhook_endpoints
    ADD CONSTRAINT uq_webhook_endpoints_url UNIQUE (url);
CREATE INDEX ix_assignments_round_id_pickup_time ON assignments USING btree (round_id, pickup_time);
CREATE INDEX ix_driver_tokens_round_id ON driver_tokens USING btree (round_id);
CREATE INDEX ix_events_round_id_request_id ON events USING btree (round_id, request_id);
CREATE INDEX ix_events_round_id_version ON events USING btree (round_id, version);
CREATE INDEX ix_geocodes_expires_at ON geocodes USING btree (expires_at);
CREATE INDEX ix_order_trips_order_id ON order_trips USING btree (order_id);
CREATE INDEX ix_places_order_id ON places USING btree (order_id);
CREATE INDEX ix_places_rider_id ON places USING btree (rider_id);
CREATE INDEX ix_places_round_id_request_id ON places USING btree (round_id, request_id);
CREATE INDEX ix_places_words ON places USING btree (words);
CREATE INDEX ix_replies_created_at ON replies USING btree (created_at);
CREATE INDEX ix_replies_other_round_id ON replies USING btree (other_round_id);
CREATE INDEX ix_replies_round_id ON replies USING btree (round_id);
CREATE INDEX ix_requests_rider_id ON requests USING btree (rider_id);
CREATE INDEX ix_requests_round_id_position ON requests USING btree (round_id, "position");
CREATE INDEX ix_requests_round_id_version ON requests USING btree (round_id, version);
CREATE INDEX ix_rider_tokens_expires_at ON rider_tokens USING btree (expires_at);
CREATE INDEX ix_riders_words_id ON riders USING btree (words, id);
CREATE INDEX ix_road_blocks_round_id ON road_blocks USING btree (round_id);
CREATE INDEX ix_rounds_created_at_id ON rounds USING btree (created_at, id);
CREATE INDEX ix_runs_finished_at ON runs USING btree (finished_at);
CREATE INDEX ix_runs_round_id_id ON runs USING btree (round_id, id);
CREATE INDEX ix_standing_orders_rider_id ON standing_orders USING btree (rider_id);
CREATE INDEX ix_webhook_messages_endpoint_id_due_at_id ON webhook_messages USING btree (endpoint_id, due_at, id);
CREATE INDEX ix_webhook_messages_round_id_request_id_endpoint_id_id ON webhook_messages USING btree (round_id, request_id, endpoint_id, id);
CREATE UNIQUE INDEX uq_runs_active ON runs USING btree (round_id) WHERE (state = ANY (ARRAY['queued'::text, 'solving'::text]));
ALTER TABLE ONLY assignments
    ADD CONSTRAINT fk_assignments_requests FOREIGN KEY (round_id, request_id) REFERENCES requests(round_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY checkpoints
    ADD CONSTRAINT fk_checkpoints_runs FOREIGN KEY (run_id) REFERENCES runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY driver_tokens
    ADD CONSTRAINT fk_driver_tokens_keys FOREIGN KEY (key_id) REFERENCES keys(id) ON DELETE CASCADE;
ALTER TABLE ONLY driver_tokens
    ADD CONSTRAINT fk_driver_tokens_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY events
    ADD CONSTRAINT fk_events_requests FOREIGN KEY (round_id, request_id) REFERENCES requests(round_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY odometers
    ADD CONSTRAINT fk_odometers_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY order_trips
    ADD CONSTRAINT fk_order_trips_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY order_trips
    ADD CONSTRAINT fk_order_trips_standing_orders FOREIGN KEY (order_id) REFERENCES standing_orders(id) ON DELETE CASCADE;
ALTER TABLE ONLY places
    ADD CONSTRAINT fk_places_requests FOREIGN KEY (round_id, request_id) REFERENCES requests(round_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY places
    ADD CONSTRAINT fk_places_standing_orders FOREIGN KEY (order_id) REFERENCES standing_orders(id) ON DELETE CASCADE;
ALTER TABLE ONLY plans
    ADD CONSTRAINT fk_plans_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY positions
    ADD CONSTRAINT fk_positions_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY progress
    ADD CONSTRAINT fk_progress_runs FOREIGN KEY (run_id) REFERENCES runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY records
    ADD CONSTRAINT fk_records_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY replies
    ADD CONSTRAINT fk_replies_other_round FOREIGN KEY (other_round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY replies
    ADD CONSTRAINT fk_replies_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY requests
    ADD CONSTRAINT fk_requests_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY rider_tokens
    ADD CONSTRAINT fk_rider_tokens_keys FOREIGN KEY (key_id) REFERENCES keys(id) ON DELETE CASCADE;
ALTER TABLE ONLY road_blocks
    ADD CONSTRAINT fk_road_blocks_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY runs
    ADD CONSTRAINT fk_runs_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY standing_orders
    ADD CONSTRAINT fk_standing_orders_riders FOREIGN KEY (rider_id) REFERENCES riders(id) ON DELETE CASCADE;
ALTER TABLE ONLY tallies
    ADD CONSTRAINT fk_tallies_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY template_rounds
    ADD CONSTRAINT fk_template_rounds_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY timetables
    ADD CONSTRAINT fk_timetables_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY webhook_messages
    ADD CONSTRAINT fk_webhook_messages_rounds FOREIGN KEY (round_id) REFERENCES rounds(id) ON DELETE CASCADE;
ALTER TABLE ONLY webhook_messages
    ADD CONSTRAINT fk_webhook_messages_webhook_endpoints FOREIGN KEY (endpoint_id) REFERENCES webhook_endpoints(id) ON DELETE CASCADE;
ALTER TABLE ONLY webhook_pickups
    ADD CONSTRAINT fk_webhook_pickups_requests FOREIGN KEY (round_id, request_id) REFERENCES requests(round_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY webhook_pickups
    ADD CONSTRAINT fk_webhook_pickups_webhook_endpoints FOREIGN KEY (endpoint_id) REFERENCES webhook_endpoints(id) ON DELETE CASCADE;
