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
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-a', 'van-1', '2026-03-04 12:37:49+00', '2026-03-04 12:51:05+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-b', 'van-1', '2026-03-04 12:39:14+00', '2026-03-04 12:50:35+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b', 'van-2', '2026-03-04 16:24:20+00', '2026-03-04 16:30:00+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'return-d', 'van-2', '2026-03-04 18:00:00+00', '2026-03-04 18:07:27+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-f', 'van-2', '2026-03-04 19:00:00+00', '2026-03-04 19:05:38+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'file-1', 'van-2', '2026-03-04 20:00:00+00', '2026-03-04 20:04:06+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'return-a', 'van-2', '2026-03-04 15:30:00+00', '2026-03-04 15:39:16+00');
INSERT INTO assignments VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-d', 'van-2', '2026-03-04 14:50:00+00', '2026-03-04 14:57:27+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-a', 'van-1', '2090-03-01 12:37:49+00', '2090-03-01 12:51:05+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-b', 'van-1', '2090-03-01 12:39:14+00', '2090-03-01 12:50:35+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', '7250558985', 'van-2', '2090-03-01 16:24:20+00', '2090-03-01 16:30:00+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'return-d', 'van-2', '2090-03-01 18:00:00+00', '2090-03-01 18:07:27+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'file-1', 'van-2', '2090-03-01 20:00:00+00', '2090-03-01 20:04:06+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'return-a', 'van-2', '2090-03-01 15:30:00+00', '2090-03-01 15:39:16+00');
INSERT INTO assignments VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-d', 'van-2', '2090-03-01 14:50:00+00', '2090-03-01 14:57:27+00');
INSERT INTO assignments VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'later', 'van-1', '2027-01-01 08:44:11+00', '2027-01-01 08:58:41+00');
INSERT INTO assignments VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'aboard', 'van-1', '2027-01-01 06:44:12+00', '2027-01-01 07:35:59+00');
INSERT INTO driver_tokens VALUES ('454c0b3248fd4f93ef2346bec8cda3fc40b6154f15b85c90494d85be123bee69', '6cb1a579', 'b9a047911af4441ba25ca0cc7f157b2a', 'van-1');
INSERT INTO driver_tokens VALUES ('1ea1acc6912c98072f27827da05dd209587e73f7744c6da5c21a6c020c88af3a', '6cb1a579', 'b9a047911af4441ba25ca0cc7f157b2a', 'van-2');
INSERT INTO driver_tokens VALUES ('7adfba3203daf64e9d06c55bbce735ec17760e029df22d62a5b16b9ed2c70799', '6cb1a579', 'b9a047911af4441ba25ca0cc7f157b2a', 'van-3');
INSERT INTO driver_tokens VALUES ('af2251b123812f58eb679bd80b9a2d378ac5c427cdfbd47f8070a412a65b8f38', '6cb1a579', '58009e6a7aff44f9a0d4c224558ea529', 'van-1');
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 0, 'order-a', 'arrived', '2026-03-04 12:37:09+00', NULL, '{"request": "order-a", "kind": "arrived", "time": "2026-03-04T06:37:09-06:00", "vehicle": "van-1", "planned": "2026-03-04T06:37:09.443651-06:00"}', 5);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 1, 'order-a', 'picked_up', '2026-03-04 12:37:49+00', 2, '{"request": "order-a", "kind": "picked_up", "time": "2026-03-04T06:37:49-06:00", "party": 2, "booked": 1, "booked_load": {"booked": 1}, "vehicle": "van-1", "planned": "2026-03-04T06:37:09.443651-06:00"}', 6);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 2, 'order-b', 'arrived', '2026-03-04 12:38:35+00', NULL, '{"request": "order-b", "kind": "arrived", "time": "2026-03-04T06:38:35-06:00", "vehicle": "van-1", "planned": "2026-03-04T06:39:14.278699-06:00"}', 7);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 3, 'order-b', 'picked_up', '2026-03-04 12:39:15+00', NULL, '{"request": "order-b", "kind": "picked_up", "time": "2026-03-04T06:39:15-06:00", "vehicle": "van-1", "planned": "2026-03-04T06:39:14.278699-06:00"}', 8);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 4, 'order-c', 'no_show', '2026-03-04 12:40:40+00', NULL, '{"request": "order-c", "kind": "no_show", "time": "2026-03-04T06:40:40-06:00", "vehicle": "van-1", "planned": "2026-03-04T06:40:39.556349-06:00"}', 9);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 5, 'order-b', 'dropped_off', '2026-03-04 12:50:35+00', NULL, '{"request": "order-b", "kind": "dropped_off", "time": "2026-03-04T06:50:35-06:00", "vehicle": "van-1", "planned": "2026-03-04T06:50:04.645442-06:00"}', 10);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 6, 'order-a', 'dropped_off', '2026-03-04 12:51:05+00', NULL, '{"request": "order-a", "kind": "dropped_off", "time": "2026-03-04T06:51:05-06:00", "vehicle": "van-1", "planned": "2026-03-04T06:51:05-06:00"}', 11);
INSERT INTO events VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 7, 'order-d', 'picked_up', '2026-03-04 14:50:00+00', NULL, '{"request": "order-d", "kind": "picked_up", "time": "2026-03-04T08:50:00-06:00", "vehicle": "van-2", "planned": "2026-03-04T08:40:00-06:00"}', 16);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 0, 'order-a', 'arrived', '2090-03-01 12:37:09+00', NULL, '{"request": "order-a", "kind": "arrived", "time": "2090-03-01T06:37:09-06:00", "vehicle": "van-1", "planned": "2090-03-01T06:37:09.443651-06:00"}', 5);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 1, 'order-a', 'picked_up', '2090-03-01 12:37:49+00', 2, '{"request": "order-a", "kind": "picked_up", "time": "2090-03-01T06:37:49-06:00", "party": 2, "booked": 1, "booked_load": {"booked": 1}, "vehicle": "van-1", "planned": "2090-03-01T06:37:09.443651-06:00"}', 6);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 2, 'order-b', 'arrived', '2090-03-01 12:38:35+00', NULL, '{"request": "order-b", "kind": "arrived", "time": "2090-03-01T06:38:35-06:00", "vehicle": "van-1", "planned": "2090-03-01T06:39:14.278699-06:00"}', 7);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 3, 'order-b', 'picked_up', '2090-03-01 12:39:15+00', NULL, '{"request": "order-b", "kind": "picked_up", "time": "2090-03-01T06:39:15-06:00", "vehicle": "van-1", "planned": "2090-03-01T06:39:14.278699-06:00"}', 8);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 4, 'order-c', 'no_show', '2090-03-01 12:40:40+00', NULL, '{"request": "order-c", "kind": "no_show", "time": "2090-03-01T06:40:40-06:00", "vehicle": "van-1", "planned": "2090-03-01T06:40:39.556349-06:00"}', 9);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 5, 'order-b', 'dropped_off', '2090-03-01 12:50:35+00', NULL, '{"request": "order-b", "kind": "dropped_off", "time": "2090-03-01T06:50:35-06:00", "vehicle": "van-1", "planned": "2090-03-01T06:50:04.645442-06:00"}', 10);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 6, 'order-a', 'dropped_off', '2090-03-01 12:51:05+00', NULL, '{"request": "order-a", "kind": "dropped_off", "time": "2090-03-01T06:51:05-06:00", "vehicle": "van-1", "planned": "2090-03-01T06:51:05-06:00"}', 11);
INSERT INTO events VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 7, 'order-d', 'picked_up', '2090-03-01 14:50:00+00', NULL, '{"request": "order-d", "kind": "picked_up", "time": "2090-03-01T08:50:00-06:00", "vehicle": "van-2", "planned": "2090-03-01T08:40:00-06:00"}', 16);
INSERT INTO events VALUES ('58009e6a7aff44f9a0d4c224558ea529', 0, 'aboard', 'picked_up', '2027-01-01 06:44:12+00', NULL, '{"request": "aboard", "kind": "picked_up", "time": "2027-01-01T00:44:12-06:00", "vehicle": "van-1", "planned": "2027-01-01T00:44:11-06:00"}', 4);
INSERT INTO keys VALUES ('6cb1a579', 'c743f70bacf1fb7ed3be0f066270e662589e9725f334773bcb8a3fc22d5602df', 'dispatcher', 'first key', '2027-01-01 06:43:28.619771+00', NULL);
INSERT INTO keys VALUES ('50477355', 'ed2b8eda34434c30833e80c9cc2a49e87f8602312ac8e0984b4c1b1f70bcdc68', 'viewer', 'viewer', '2027-01-01 06:43:45.665932+00', NULL);
INSERT INTO keys VALUES ('217d19b9', 'd482195487d7a85401364256ad2f616bc2ead2bdcdbfd57e8f4c341188912311', 'rider_app', 'rider_app', '2027-01-01 06:43:47.961141+00', NULL);
INSERT INTO keys VALUES ('e514c3f3', '06f59dbc08e53da64a679eff1303eed80e07fbece4e4ddbe79efb05dd688750d', 'dispatcher', '', '2027-01-01 06:43:50.351188+00', '2027-01-01 06:43:53.227441+00');
INSERT INTO odometers VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'van-1', '2026-03-04 12:00:00+00', 1200.5);
INSERT INTO odometers VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'van-1', '2026-03-04 13:43:00+00', 1216);
INSERT INTO odometers VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'van-1', '2090-03-01 12:00:00+00', 1200.5);
INSERT INTO odometers VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'van-1', '2090-03-01 13:43:00+00', 1216);
INSERT INTO order_trips VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'a', '{"order-a": {"id": "order-a", "rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2026-03-04T06:30:00-06:00", "latest": "2026-03-04T07:00:00-06:00"}}, "return-a": {"id": "return-a", "rider_id": "u-1", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "dropoff": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "return_of": "order-a", "will_call": true}}');
INSERT INTO order_trips VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'b', '{"order-b": {"id": "order-b", "rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "earliest": "2026-03-04T06:30:00-06:00", "latest": "2026-03-04T06:45:00-06:00"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"]}, "return-b": {"id": "return-b", "rider_id": "u-2", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "dropoff": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "return_of": "order-b", "will_call": true}}');
INSERT INTO order_trips VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'c', '{"order-c": {"id": "order-c", "rider_id": "u-3", "pickup": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St", "earliest": "2026-03-04T06:40:00-06:00", "latest": "2026-03-04T06:55:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}}}');
INSERT INTO order_trips VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'd', '{"order-d": {"id": "order-d", "rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "earliest": "2026-03-04T08:40:00-06:00", "latest": "2026-03-04T08:55:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "load": {"booked": 2}}, "return-d": {"id": "return-d", "rider_id": "u-4", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2026-03-04T12:00:00-06:00", "latest": "2026-03-04T12:15:00-06:00"}, "dropoff": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St"}, "load": {"booked": 2}, "return_of": "order-d"}}');
INSERT INTO order_trips VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'e', '{"order-e": {"id": "order-e", "rider_id": "u-5", "pickup": {"lat": 41.908, "lon": -87.76666666666667, "label": "50 Elm St", "earliest": "2026-03-04T10:00:00-06:00", "latest": "2026-03-04T10:15:00-06:00"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}}}');
INSERT INTO order_trips VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'f', '{"order-f": {"id": "order-f", "rider_id": "u/6", "pickup": {"lat": 41.91, "lon": -87.76333333333334, "label": "60 Elm St", "earliest": "2026-03-04T13:00:00-06:00", "latest": "2026-03-04T13:15:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}}}');
INSERT INTO order_trips VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'a', '{"order-a": {"id": "order-a", "rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2090-03-01T06:30:00-06:00", "latest": "2090-03-01T07:00:00-06:00"}}, "return-a": {"id": "return-a", "rider_id": "u-1", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "dropoff": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "return_of": "order-a", "will_call": true}}');
INSERT INTO order_trips VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'b', '{"order-b": {"id": "order-b", "rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "earliest": "2090-03-01T06:30:00-06:00", "latest": "2090-03-01T06:45:00-06:00"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"]}, "return-b": {"id": "return-b", "rider_id": "u-2", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "dropoff": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "return_of": "order-b", "will_call": true}}');
INSERT INTO order_trips VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'c', '{"order-c": {"id": "order-c", "rider_id": "u-3", "pickup": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St", "earliest": "2090-03-01T06:40:00-06:00", "latest": "2090-03-01T06:55:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}}}');
INSERT INTO order_trips VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'd', '{"order-d": {"id": "order-d", "rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "earliest": "2090-03-01T08:40:00-06:00", "latest": "2090-03-01T08:55:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "load": {"booked": 2}}, "return-d": {"id": "return-d", "rider_id": "u-4", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2090-03-01T12:00:00-06:00", "latest": "2090-03-01T12:15:00-06:00"}, "dropoff": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St"}, "load": {"booked": 2}, "return_of": "order-d"}}');
INSERT INTO order_trips VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'e', '{"order-e": {"id": "order-e", "rider_id": "u-5", "pickup": {"lat": 41.908, "lon": -87.76666666666667, "label": "50 Elm St", "earliest": "2090-03-01T10:00:00-06:00", "latest": "2090-03-01T10:15:00-06:00"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}}}');
INSERT INTO order_trips VALUES ('54f033709c1746759d2964e5629b5de6', 'a', '{"order-a": {"id": "order-a", "rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2090-03-02T06:30:00-06:00", "latest": "2090-03-02T07:00:00-06:00"}}, "return-a": {"id": "return-a", "rider_id": "u-1", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "dropoff": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "return_of": "order-a", "will_call": true}}');
INSERT INTO order_trips VALUES ('54f033709c1746759d2964e5629b5de6', 'b', '{"order-b": {"id": "order-b", "rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "earliest": "2090-03-02T06:30:00-06:00", "latest": "2090-03-02T06:45:00-06:00"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"]}, "return-b": {"id": "return-b", "rider_id": "u-2", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "dropoff": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "return_of": "order-b", "will_call": true}}');
INSERT INTO order_trips VALUES ('54f033709c1746759d2964e5629b5de6', 'c', '{"order-c": {"id": "order-c", "rider_id": "u-3", "pickup": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St", "earliest": "2090-03-02T06:40:00-06:00", "latest": "2090-03-02T06:55:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}}}');
INSERT INTO order_trips VALUES ('54f033709c1746759d2964e5629b5de6', 'd', '{"order-d": {"id": "order-d", "rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "earliest": "2090-03-02T08:40:00-06:00", "latest": "2090-03-02T08:55:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "load": {"booked": 2}}, "return-d": {"id": "return-d", "rider_id": "u-4", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2090-03-02T12:00:00-06:00", "latest": "2090-03-02T12:15:00-06:00"}, "dropoff": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St"}, "load": {"booked": 2}, "return_of": "order-d"}}');
INSERT INTO order_trips VALUES ('54f033709c1746759d2964e5629b5de6', 'e', '{"order-e": {"id": "order-e", "rider_id": "u-5", "pickup": {"lat": 41.908, "lon": -87.76666666666667, "label": "50 Elm St", "earliest": "2090-03-02T10:00:00-06:00", "latest": "2090-03-02T10:15:00-06:00"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}}}');
INSERT INTO order_trips VALUES ('54f033709c1746759d2964e5629b5de6', 'f', '{"order-f": {"id": "order-f", "rider_id": "u/6", "pickup": {"lat": 41.91, "lon": -87.76333333333334, "label": "60 Elm St", "earliest": "2090-03-02T13:00:00-06:00", "latest": "2090-03-02T13:15:00-06:00"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}}}');
INSERT INTO places VALUES (1, 'home', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, NULL, NULL);
INSERT INTO places VALUES (2, 'home', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, NULL, NULL);
INSERT INTO places VALUES (3, 'home', ' 30 elm st', '30 Elm St', 41.903999999999996, -87.77333333333334, 'address', 'u-3', NULL, NULL, NULL);
INSERT INTO places VALUES (4, 'home', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, NULL, NULL);
INSERT INTO places VALUES (5, 'home', ' 50 elm st', '50 Elm St', 41.908, -87.76666666666667, 'address', 'u-5', NULL, NULL, NULL);
INSERT INTO places VALUES (6, 'home', ' 60 elm st', '60 Elm St', 41.91, -87.76333333333334, 'address', 'u/6', NULL, NULL, NULL);
INSERT INTO places VALUES (7, 'order', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', 'a', NULL, NULL);
INSERT INTO places VALUES (8, 'order', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', 'a', NULL, NULL);
INSERT INTO places VALUES (9, 'order', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', 'b', NULL, NULL);
INSERT INTO places VALUES (10, 'order', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', 'b', NULL, NULL);
INSERT INTO places VALUES (13, 'order', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', 'd', NULL, NULL);
INSERT INTO places VALUES (14, 'order', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', 'd', NULL, NULL);
INSERT INTO places VALUES (17, 'order', ' 60 elm st', '60 Elm St', 41.91, -87.76333333333334, 'address', 'u/6', 'f', NULL, NULL);
INSERT INTO places VALUES (18, 'order', ' market', 'Market', 41.918, -87.742, 'address', 'u/6', 'f', NULL, NULL);
INSERT INTO places VALUES (19, 'correction', ' senior center', 'Senior center', 41.881, -87.771, 'address', NULL, NULL, NULL, NULL);
INSERT INTO places VALUES (20, 'correction', ' work', 'Work', 41.882, -87.752, 'address', 'u-5', NULL, NULL, NULL);
INSERT INTO places VALUES (21, 'booking', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-a');
INSERT INTO places VALUES (22, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-a');
INSERT INTO places VALUES (23, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'return-a');
INSERT INTO places VALUES (24, 'booking', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'return-a');
INSERT INTO places VALUES (25, 'booking', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-b');
INSERT INTO places VALUES (26, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-b');
INSERT INTO places VALUES (27, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'return-b');
INSERT INTO places VALUES (28, 'booking', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'return-b');
INSERT INTO places VALUES (29, 'booking', ' 30 elm st', '30 Elm St', 41.903999999999996, -87.77333333333334, 'address', 'u-3', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-c');
INSERT INTO places VALUES (30, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-3', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-c');
INSERT INTO places VALUES (31, 'booking', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-d');
INSERT INTO places VALUES (32, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-d');
INSERT INTO places VALUES (33, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'return-d');
INSERT INTO places VALUES (34, 'booking', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'return-d');
INSERT INTO places VALUES (37, 'booking', ' 60 elm st', '60 Elm St', 41.91, -87.76333333333334, 'address', 'u/6', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-f');
INSERT INTO places VALUES (38, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u/6', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'order-f');
INSERT INTO places VALUES (39, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-7', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b');
INSERT INTO places VALUES (40, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-7', NULL, '696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b-return');
INSERT INTO places VALUES (41, 'booking', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-a');
INSERT INTO places VALUES (42, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-a');
INSERT INTO places VALUES (43, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'return-a');
INSERT INTO places VALUES (44, 'booking', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'return-a');
INSERT INTO places VALUES (45, 'booking', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-b');
INSERT INTO places VALUES (46, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-b');
INSERT INTO places VALUES (47, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'return-b');
INSERT INTO places VALUES (48, 'booking', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'return-b');
INSERT INTO places VALUES (49, 'booking', ' 30 elm st', '30 Elm St', 41.903999999999996, -87.77333333333334, 'address', 'u-3', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-c');
INSERT INTO places VALUES (50, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-3', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-c');
INSERT INTO places VALUES (51, 'booking', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-d');
INSERT INTO places VALUES (52, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'order-d');
INSERT INTO places VALUES (53, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'return-d');
INSERT INTO places VALUES (54, 'booking', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', 'return-d');
INSERT INTO places VALUES (57, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-7', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', '7250558985');
INSERT INTO places VALUES (58, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-7', NULL, 'b9a047911af4441ba25ca0cc7f157b2a', '7250558985-return');
INSERT INTO places VALUES (59, 'booking', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, '54f033709c1746759d2964e5629b5de6', 'order-a');
INSERT INTO places VALUES (60, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, '54f033709c1746759d2964e5629b5de6', 'order-a');
INSERT INTO places VALUES (61, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, '54f033709c1746759d2964e5629b5de6', 'return-a');
INSERT INTO places VALUES (79, 'order', ' 30 elm st', '30 Elm St', 41.903999999999996, -87.77333333333334, 'address', 'u-3', 'c', NULL, NULL);
INSERT INTO places VALUES (80, 'order', ' market', 'Market', 41.918, -87.742, 'address', 'u-3', 'c', NULL, NULL);
INSERT INTO places VALUES (62, 'booking', ' 10 elm st', '10 Elm St', 41.9, -87.78, 'address', 'u-1', NULL, '54f033709c1746759d2964e5629b5de6', 'return-a');
INSERT INTO places VALUES (63, 'booking', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, '54f033709c1746759d2964e5629b5de6', 'order-b');
INSERT INTO places VALUES (64, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', NULL, '54f033709c1746759d2964e5629b5de6', 'order-b');
INSERT INTO places VALUES (65, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-2', NULL, '54f033709c1746759d2964e5629b5de6', 'return-b');
INSERT INTO places VALUES (66, 'booking', ' 20 elm st', '20 Elm St', 41.902, -87.77666666666667, 'address', 'u-2', NULL, '54f033709c1746759d2964e5629b5de6', 'return-b');
INSERT INTO places VALUES (69, 'booking', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, '54f033709c1746759d2964e5629b5de6', 'order-d');
INSERT INTO places VALUES (70, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', NULL, '54f033709c1746759d2964e5629b5de6', 'order-d');
INSERT INTO places VALUES (71, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-4', NULL, '54f033709c1746759d2964e5629b5de6', 'return-d');
INSERT INTO places VALUES (72, 'booking', ' 40 elm st', '40 Elm St', 41.906, -87.77, 'address', 'u-4', NULL, '54f033709c1746759d2964e5629b5de6', 'return-d');
INSERT INTO places VALUES (73, 'booking', ' 50 elm st', '50 Elm St', 41.908, -87.76666666666667, 'address', 'u-5', NULL, '54f033709c1746759d2964e5629b5de6', 'order-e');
INSERT INTO places VALUES (74, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-5', NULL, '54f033709c1746759d2964e5629b5de6', 'order-e');
INSERT INTO places VALUES (75, 'booking', ' 60 elm st', '60 Elm St', 41.91, -87.76333333333334, 'address', 'u/6', NULL, '54f033709c1746759d2964e5629b5de6', 'order-f');
INSERT INTO places VALUES (76, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u/6', NULL, '54f033709c1746759d2964e5629b5de6', 'order-f');
INSERT INTO places VALUES (77, 'order', ' 50 elm st', '50 Elm St', 41.908, -87.76666666666667, 'address', 'u-5', 'e', NULL, NULL);
INSERT INTO places VALUES (78, 'order', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-5', 'e', NULL, NULL);
INSERT INTO places VALUES (81, 'booking', ' depot', 'Depot', 41.8871, -87.7744, 'address', 'u-4', NULL, '58009e6a7aff44f9a0d4c224558ea529', 'aboard');
INSERT INTO places VALUES (82, 'booking', ' far campus', 'Far campus', 42.05, -87.68, 'address', 'u-4', NULL, '58009e6a7aff44f9a0d4c224558ea529', 'aboard');
INSERT INTO places VALUES (83, 'booking', ' market', 'Market', 41.918, -87.742, 'address', 'u-1', NULL, '58009e6a7aff44f9a0d4c224558ea529', 'later');
INSERT INTO places VALUES (84, 'booking', ' dialysis center', 'Dialysis center', 41.8723, -87.7634, 'address', 'u-1', NULL, '58009e6a7aff44f9a0d4c224558ea529', 'later');
INSERT INTO plans VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 17, false, 1, 161.766017, NULL, NULL, 7, 2, '{"status":"feasible","objective":161.766017,"bound":null,"gap":null,"most_served":null,"costs":{"travel":101.766017,"lateness":0.0,"vehicles":60.0,"unserved":0.0,"duty":0.0,"extra_ride":0.0,"moves":0.0},"routes":[],"unserved":[],"breaches":[],"no_shows":["order-c"],"will_call":["return-b","7250558985-return"],"moves":[{"request":"order-d","from_vehicle":"van-2","to_vehicle":"van-2","pickup_shift_min":0.0,"dropoff_shift_min":-7.55}],"notices":[],"travel_source":"estimate","stats":{"seconds":0.49472825599991666,"road_seconds":0.0,"first_plan_seconds":0.063734568999962,"labels":90,"columns":0,"cuts":0,"nodes":1,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":0,"outflow_branching":0,"probabilistic_dominance":1,"dual_smoothing":5,"diving":0,"shortlist":0,"lagrangian_bound":80,"heuristic":14370,"pricing_rounds":5,"lp_iterations":2}}}', '', NULL);
INSERT INTO plans VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 17, false, 1, 172.620052, NULL, NULL, 8, 2, '{"status":"feasible","objective":172.620052,"bound":null,"gap":null,"most_served":null,"costs":{"travel":112.620052,"lateness":0.0,"vehicles":60.0,"unserved":0.0,"duty":0.0,"extra_ride":0.0,"moves":0.0},"routes":[],"unserved":[],"breaches":[],"no_shows":["order-c"],"will_call":["return-b","e883db0c9b-return"],"moves":[{"request":"order-d","from_vehicle":"van-2","to_vehicle":"van-2","pickup_shift_min":0.0,"dropoff_shift_min":-7.55}],"notices":[],"travel_source":"estimate","stats":{"seconds":0.4804522790000192,"road_seconds":0.0,"first_plan_seconds":0.1359276339999269,"labels":154,"columns":0,"cuts":0,"nodes":1,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":0,"outflow_branching":0,"probabilistic_dominance":1,"dual_smoothing":7,"diving":0,"shortlist":0,"lagrangian_bound":100,"heuristic":12100,"pricing_rounds":7,"lp_iterations":3}}}', '', NULL);
INSERT INTO plans VALUES ('58009e6a7aff44f9a0d4c224558ea529', 5, false, 1, 110.584361, NULL, NULL, 2, 1, '{"status":"feasible","objective":110.584361,"bound":null,"gap":null,"most_served":null,"costs":{"travel":110.584361,"lateness":0.0,"vehicles":0.0,"unserved":0.0,"duty":0.0,"extra_ride":0.0,"moves":0.0},"routes":[],"unserved":[],"breaches":[],"no_shows":[],"will_call":[],"moves":[],"notices":[],"travel_source":"estimate","stats":{"seconds":0.05808567500002937,"road_seconds":0.0,"first_plan_seconds":0.021901236000076096,"labels":0,"columns":0,"cuts":0,"nodes":0,"counts":{"capacity_cuts":0,"infeasible_path_cuts":0,"two_path_cuts":0,"subset_row_cuts":0,"vehicle_branching":0,"outflow_branching":0,"probabilistic_dominance":0,"dual_smoothing":0,"diving":0,"shortlist":0,"lagrangian_bound":0,"heuristic":4840}}}', '', NULL);
INSERT INTO positions VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'van-1', '2026-03-04 13:44:00+00', 41.8725, -87.7636);
INSERT INTO positions VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'van-1', '2090-03-01 13:44:00+00', 41.8725, -87.7636);
INSERT INTO positions VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'van-1', '2027-01-01 06:44:12+00', 41.888, -87.774);
INSERT INTO progress VALUES (1, 0.008147967000013523, 136.40022301614667, NULL);
INSERT INTO progress VALUES (1, 0.2735488189998705, 136.40022301614667, 136.3999407980339);
INSERT INTO progress VALUES (1, 0.3668437079998057, 136.400223, 136.400223);
INSERT INTO progress VALUES (2, 0.13595401399993534, 153.64804110451615, 153.64762780998242);
INSERT INTO progress VALUES (2, 0.4804522790000192, 153.648041, 153.648041);
INSERT INTO progress VALUES (3, 0.051907829999890964, 125.54618791827725, 63.0842793473964);
INSERT INTO progress VALUES (3, 0.3319235099997968, 125.54618791827725, 125.54618791827724);
INSERT INTO progress VALUES (3, 0.4095171299998128, 125.546188, 125.54618791827724);
INSERT INTO progress VALUES (4, 0.06373765400007869, 142.79400600664673, NULL);
INSERT INTO progress VALUES (4, 0.30410343199991985, 142.79400600664673, 142.7932450492894);
INSERT INTO progress VALUES (4, 0.49472825599991666, 142.794006, 142.79396965685794);
INSERT INTO progress VALUES (5, 0.02190278800003398, 110.58436056124253, NULL);
INSERT INTO progress VALUES (5, 0.05808567500002937, 110.584361, 110.58436056124253);
INSERT INTO records VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 18, 'ca987ca14b924639b26bb39123cade25', true, 1, '{"hours":{"6":{"sums":{"boardings":3.0,"pickups_on_time":2.0,"completed":2.0,"appointments_on_time":1.0,"timed_rides":2.0,"ride_min":24.599999999999994,"no_shows":1.0,"seat_checks":2.0,"revenue_hours":0.22111111111111112},"probes":[1772627869]},"9":{"sums":{"unreported":1.0,"unreported_stops":2.0,"pickups_unreported":1.0},"probes":[]},"8":{"sums":{"unreported":1.0,"unreported_stops":1.0,"boardings":2.0,"pickups_on_time":1.0,"seat_checks":1.0},"probes":[]},"12":{"sums":{"unreported":1.0,"unreported_stops":2.0,"pickups_unreported":1.0},"probes":[]},"13":{"sums":{"unreported":1.0,"unreported_stops":2.0,"pickups_unreported":1.0},"probes":[]},"14":{"sums":{"unreported":1.0,"unreported_stops":2.0,"pickups_unreported":1.0},"probes":[]},"10":{"sums":{"unreported":1.0,"unreported_stops":2.0,"pickups_unreported":1.0},"probes":[]}},"duties":[{"vehicle":"van-1","spans":[[1772627869,1772628665]],"last_report":1772628665,"revenue_km":5.626681593877878,"deadhead_km":4.4048063566587325,"deadhead_min":8.809612713317465,"passenger_km":16.41938895464332},{"vehicle":"van-2","spans":[],"last_report":1772635800,"revenue_km":0.0,"deadhead_km":5.545560037404729,"deadhead_min":11.091120074809458,"passenger_km":0.0}],"longest_ride_min":13.266666666666666,"risk_limit":0.05}');
INSERT INTO records VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 18, 'ad4ccc62853e4f0e8c502e144a2b2c72', false, 1, '{"hours":{"6":{"sums":{"boardings":3.0,"pickups_on_time":2.0,"completed":2.0,"appointments_on_time":1.0,"timed_rides":2.0,"ride_min":24.599999999999994,"no_shows":1.0,"seat_checks":2.0,"revenue_hours":0.22111111111111112},"probes":[3792055069]},"9":{"sums":{},"probes":[]},"8":{"sums":{"boardings":2.0,"pickups_on_time":1.0,"seat_checks":1.0},"probes":[]},"12":{"sums":{},"probes":[]},"14":{"sums":{},"probes":[]},"10":{"sums":{},"probes":[]}},"duties":[{"vehicle":"van-1","spans":[[3792055069,3792055865]],"last_report":3792055865,"revenue_km":5.626681593877878,"deadhead_km":4.4048063566587325,"deadhead_min":8.809612713317465,"passenger_km":16.41938895464332},{"vehicle":"van-2","spans":[],"last_report":3792063000,"revenue_km":0.0,"deadhead_km":2.7727800187023646,"deadhead_min":5.545560037404729,"passenger_km":0.0}],"longest_ride_min":13.266666666666666,"risk_limit":0.05}');
INSERT INTO records VALUES ('54f033709c1746759d2964e5629b5de6', 3, '72dd9f079908448dbf9ff5110468093b', false, 1, '{"hours":{},"duties":[],"longest_ride_min":null,"risk_limit":null}');
INSERT INTO replies VALUES ('441696f9cd84f196b8e608ff2d0bd929cc7ef389d1cbc6c82461a9ed37f188ef', 'd734ed918ab3800d02bd9f021459b88d3589c53de1b782bf727acea7a7117217', '58009e6a7aff44f9a0d4c224558ea529', NULL, 200, '{"content-length": "835", "content-type": "application/json", "etag": "\"4-d634e625a2200643\""}', '\x7b226964223a223538303039653661376166663434663961306434633232343535386561353239222c226e616d65223a22746f646179222c227374617465223a22736f6c766564222c227374616c65223a66616c73652c226572726f72223a6e756c6c2c226f626a656374697665223a6e756c6c2c22626f756e64223a6e756c6c2c22676170223a6e756c6c2c22736572766564223a322c226d6f73745f736572766564223a6e756c6c2c22726571756573745f636f756e74223a322c2276656869636c65735f75736564223a312c226861735f706c616e223a747275652c227365636f6e6473223a302e30353830383536373530303030323933372c2274696d655f6c696d69745f73223a332e302c22617474656d707473223a312c2272756e223a352c2276657273696f6e223a342c2274696d657a6f6e65223a22416d65726963612f4368696361676f222c227374617274223a22323032372d30312d30315430303a31343a31312d30363a3030222c22656e64223a22323032372d30312d30315430343a34343a31312d30363a3030222c22637265617465645f6174223a22323032372d30312d30315430303a34343a31312e3734313736302d30363a3030222c226d6f766573223a5b5d2c226272656163686573223a5b5d2c226e6f7469636573223a5b5d2c227069636b7570223a7b22726f756e64223a223538303039653661376166663434663961306434633232343535386561353239222c2272657175657374223a2261626f617264222c227374617465223a226f6e5f626f617264222c2276656869636c65223a2276616e2d31222c227069636b75705f74696d65223a22323032372d30312d30315430303a34343a31322d30363a3030222c2264726f706f66665f74696d65223a22323032372d30312d30315430313a33353a35392d30363a3030222c2270726f6d697365645f66726f6d223a22323032372d30312d30315430303a33393a31312d30363a3030222c2270726f6d697365645f756e74696c223a22323032372d30312d30315430303a35343a31312d30363a3030222c227374616c65223a66616c73652c22617373756d6564223a66616c73652c22617272697665645f6174223a6e756c6c7d2c2261745f7269736b223a5b5d7d', '2027-01-01 06:44:12.767502+00');
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'return-b', 3, 'u-2', NULL, NULL, '{"id": "return-b", "rider_id": "u-2", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "dropoff": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "private": false, "return_of": "order-b", "will_call": true}', 1);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-b', 2, 'u-2', '2026-03-04 12:33:35+00', '2026-03-04 12:45:00+00', '{"id": "order-b", "rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "earliest": "2026-03-04T06:30:00-06:00", "latest": "2026-03-04T06:45:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "private": false, "will_call": false, "promised_from": "2026-03-04T06:33:35-06:00", "promised_until": "2026-03-04T06:45:00-06:00"}', 3);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-c', 4, 'u-3', '2026-03-04 12:40:00+00', '2026-03-04 12:50:00+00', '{"id": "order-c", "rider_id": "u-3", "pickup": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St", "earliest": "2026-03-04T06:40:00-06:00", "latest": "2026-03-04T06:55:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-04T06:40:00-06:00", "promised_until": "2026-03-04T06:50:00-06:00"}', 3);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-d', 5, 'u-4', '2026-03-04 14:40:00+00', '2026-03-04 14:50:00+00', '{"id": "order-d", "rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "earliest": "2026-03-04T08:40:00-06:00", "latest": "2026-03-04T08:55:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-04T08:40:00-06:00", "promised_until": "2026-03-04T08:50:00-06:00"}', 3);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'return-d', 6, 'u-4', '2026-03-04 18:00:00+00', '2026-03-04 18:10:00+00', '{"id": "return-d", "rider_id": "u-4", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2026-03-04T12:00:00-06:00", "latest": "2026-03-04T12:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "order-d", "will_call": false, "promised_from": "2026-03-04T12:00:00-06:00", "promised_until": "2026-03-04T12:10:00-06:00"}', 3);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'file-1', 9, NULL, '2026-03-04 20:00:00+00', '2026-03-04 20:10:00+00', '{"id": "file-1", "pickup": {"lat": 41.89, "lon": -87.76, "earliest": "2026-03-04T14:00:00-06:00", "latest": "2026-03-04T14:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.9, "lon": -87.75, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-04T14:00:00-06:00", "promised_until": "2026-03-04T14:10:00-06:00"}', 3);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-a', 0, 'u-1', '2026-03-04 12:32:09+00', '2026-03-04 12:47:09+00', '{"id": "order-a", "rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2026-03-04T06:30:00-06:00", "latest": "2026-03-04T07:00:00-06:00", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-04T06:32:09-06:00", "promised_until": "2026-03-04T06:47:09-06:00"}', 6);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'return-a', 1, 'u-1', NULL, NULL, '{"id": "return-a", "rider_id": "u-1", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2026-03-04T09:30:00-06:00", "latest": "2026-03-04T10:00:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "order-a", "will_call": false}', 15);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'return-b', 3, 'u-2', NULL, NULL, '{"id": "return-b", "rider_id": "u-2", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "dropoff": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "private": false, "return_of": "order-b", "will_call": true}', 1);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-b', 2, 'u-2', '2090-03-01 12:33:35+00', '2090-03-01 12:45:00+00', '{"id": "order-b", "rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "earliest": "2090-03-01T06:30:00-06:00", "latest": "2090-03-01T06:45:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "private": false, "will_call": false, "promised_from": "2090-03-01T06:33:35-06:00", "promised_until": "2090-03-01T06:45:00-06:00"}', 3);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-a', 0, 'u-1', '2090-03-01 12:32:09+00', '2090-03-01 12:47:09+00', '{"id": "order-a", "rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2090-03-01T06:30:00-06:00", "latest": "2090-03-01T07:00:00-06:00", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2090-03-01T06:32:09-06:00", "promised_until": "2090-03-01T06:47:09-06:00"}', 6);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'return-a', 1, 'u-1', NULL, NULL, '{"id": "return-a", "rider_id": "u-1", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2090-03-01T09:30:00-06:00", "latest": "2090-03-01T10:00:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "order-a", "will_call": false}', 15);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-f', 8, 'u/6', '2026-03-04 19:00:00+00', '2026-03-04 19:10:00+00', '{"id": "order-f", "rider_id": "u/6", "pickup": {"lat": 41.91, "lon": -87.76333333333334, "label": "60 Elm St", "earliest": "2026-03-04T13:00:00-06:00", "latest": "2026-03-04T13:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-04T13:00:00-06:00", "promised_until": "2026-03-04T13:10:00-06:00"}', 3);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b', 10, 'u-7', '2026-03-04 16:10:54+00', '2026-03-04 16:25:54+00', '{"id": "e883db0c9b", "rider_id": "u-7", "pickup": {"lat": 41.89, "lon": -87.76, "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2026-03-04T10:30:00-06:00", "latest": "2026-03-04T11:00:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2026-03-04T10:10:54-06:00", "promised_until": "2026-03-04T10:25:54-06:00"}', 4);
INSERT INTO requests VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b-return', 11, 'u-7', NULL, NULL, '{"id": "e883db0c9b-return", "rider_id": "u-7", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "dropoff": {"lat": 41.89, "lon": -87.76, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "e883db0c9b", "will_call": true}', 4);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-c', 4, 'u-3', '2090-03-01 12:40:00+00', '2090-03-01 12:50:00+00', '{"id": "order-c", "rider_id": "u-3", "pickup": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St", "earliest": "2090-03-01T06:40:00-06:00", "latest": "2090-03-01T06:55:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2090-03-01T06:40:00-06:00", "promised_until": "2090-03-01T06:50:00-06:00"}', 3);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'file-1', 8, NULL, '2090-03-01 20:00:00+00', '2090-03-01 20:10:00+00', '{"id": "file-1", "pickup": {"lat": 41.89, "lon": -87.76, "earliest": "2090-03-01T14:00:00-06:00", "latest": "2090-03-01T14:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.9, "lon": -87.75, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2090-03-01T14:00:00-06:00", "promised_until": "2090-03-01T14:10:00-06:00"}', 3);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'order-a', 0, 'u-1', NULL, NULL, '{"id": "order-a", "rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2090-03-02T06:30:00-06:00", "latest": "2090-03-02T07:00:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'return-a', 1, 'u-1', NULL, NULL, '{"id": "return-a", "rider_id": "u-1", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "dropoff": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "order-a", "will_call": true}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'order-b', 2, 'u-2', NULL, NULL, '{"id": "order-b", "rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "earliest": "2090-03-02T06:30:00-06:00", "latest": "2090-03-02T06:45:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'return-b', 3, 'u-2', NULL, NULL, '{"id": "return-b", "rider_id": "u-2", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "dropoff": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St", "window": "hard"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"], "private": false, "return_of": "order-b", "will_call": true}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'order-d', 5, 'u-4', NULL, NULL, '{"id": "order-d", "rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "earliest": "2090-03-02T08:40:00-06:00", "latest": "2090-03-02T08:55:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'return-d', 6, 'u-4', NULL, NULL, '{"id": "return-d", "rider_id": "u-4", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2090-03-02T12:00:00-06:00", "latest": "2090-03-02T12:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "order-d", "will_call": false}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'order-f', 8, 'u/6', NULL, NULL, '{"id": "order-f", "rider_id": "u/6", "pickup": {"lat": 41.91, "lon": -87.76333333333334, "label": "60 Elm St", "earliest": "2090-03-02T13:00:00-06:00", "latest": "2090-03-02T13:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 1);
INSERT INTO requests VALUES ('54f033709c1746759d2964e5629b5de6', 'order-e', 7, 'u-5', NULL, NULL, '{"id": "order-e", "rider_id": "u-5", "pickup": {"lat": 41.908, "lon": -87.76666666666667, "label": "50 Elm St", "earliest": "2090-03-02T10:00:00-06:00", "latest": "2090-03-02T10:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "load": {"booked": 3}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false}', 3);
INSERT INTO requests VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'aboard', 0, 'u-4', '2027-01-01 06:39:11+00', '2027-01-01 06:54:11+00', '{"id": "aboard", "rider_id": "u-4", "pickup": {"lat": 41.8871, "lon": -87.7744, "label": "Depot", "latest": "2027-01-01T00:54:11-06:00", "window": "hard"}, "dropoff": {"lat": 42.05, "lon": -87.68, "label": "Far campus", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2027-01-01T00:39:11-06:00", "promised_until": "2027-01-01T00:54:11-06:00"}', 3);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-d', 5, 'u-4', '2090-03-01 14:40:00+00', '2090-03-01 14:50:00+00', '{"id": "order-d", "rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "earliest": "2090-03-01T08:40:00-06:00", "latest": "2090-03-01T08:55:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2090-03-01T08:40:00-06:00", "promised_until": "2090-03-01T08:50:00-06:00"}', 3);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'return-d', 6, 'u-4', '2090-03-01 18:00:00+00', '2090-03-01 18:10:00+00', '{"id": "return-d", "rider_id": "u-4", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2090-03-01T12:00:00-06:00", "latest": "2090-03-01T12:15:00-06:00", "window": "hard"}, "dropoff": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St", "window": "hard"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "order-d", "will_call": false, "promised_from": "2090-03-01T12:00:00-06:00", "promised_until": "2090-03-01T12:10:00-06:00"}', 3);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', '7250558985', 9, 'u-7', '2090-03-01 16:10:54+00', '2090-03-01 16:25:54+00', '{"id": "7250558985", "rider_id": "u-7", "pickup": {"lat": 41.89, "lon": -87.76, "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "earliest": "2090-03-01T10:30:00-06:00", "latest": "2090-03-01T11:00:00-06:00", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2090-03-01T10:10:54-06:00", "promised_until": "2090-03-01T10:25:54-06:00"}', 4);
INSERT INTO requests VALUES ('b9a047911af4441ba25ca0cc7f157b2a', '7250558985-return', 10, 'u-7', NULL, NULL, '{"id": "7250558985-return", "rider_id": "u-7", "pickup": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "dropoff": {"lat": 41.89, "lon": -87.76, "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "return_of": "7250558985", "will_call": true}', 4);
INSERT INTO requests VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'later', 1, 'u-1', '2027-01-01 08:44:11+00', '2027-01-01 08:54:11+00', '{"id": "later", "rider_id": "u-1", "pickup": {"lat": 41.918, "lon": -87.742, "label": "Market", "earliest": "2027-01-01T02:44:11-06:00", "window": "hard"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center", "window": "hard"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": [], "private": false, "will_call": false, "promised_from": "2027-01-01T02:44:11-06:00", "promised_until": "2027-01-01T02:54:11-06:00"}', 3);
INSERT INTO rider_tokens VALUES ('9a781a66a54c09b52c28be1e8371a787be607b389b80dd83be71e43567244952', '217d19b9', 'u-1', '2027-01-02 06:44:13.006458+00');
INSERT INTO riders VALUES ('u-1', ' jose nunez 3125550101 u 1', '{"id": "u-1", "name": "Jos\u00e9 N\u00fa\u00f1ez", "phone": "312-555-0101", "notes": "Ring twice; it''s the \"blue\" door", "home": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": []}');
INSERT INTO riders VALUES ('u-2', ' example two u 2', '{"id": "u-2", "name": "Example Two", "home": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St"}, "load": {"booked": 0}, "wheelchairs": 1, "needs": ["lift"]}');
INSERT INTO riders VALUES ('u-3', ' example three u 3', '{"id": "u-3", "name": "Example Three", "home": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St"}, "load": {"booked": 1, "min": 1, "max": 3, "mean": 1.2}, "wheelchairs": 0, "needs": []}');
INSERT INTO riders VALUES ('u-4', ' example four u 4', '{"id": "u-4", "name": "Example Four", "home": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St"}, "load": {"booked": 2}, "wheelchairs": 0, "needs": []}');
INSERT INTO riders VALUES ('u-5', ' example five u 5', '{"id": "u-5", "name": "Example Five", "home": {"lat": 41.908, "lon": -87.76666666666667, "label": "50 Elm St"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": []}');
INSERT INTO riders VALUES ('u/6', ' example six u 6', '{"id": "u/6", "name": "Example Six", "home": {"lat": 41.91, "lon": -87.76333333333334, "label": "60 Elm St"}, "load": {"booked": 1}, "wheelchairs": 0, "needs": []}');
INSERT INTO riders VALUES ('u-7', ' example seven u 7', '{"id": "u-7", "name": "Example Seven", "home": {"lat": 41.89, "lon": -87.76}, "load": {"booked": 1}, "wheelchairs": 0, "needs": []}');
INSERT INTO rounds VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 18, 'weekday 2026-03-04', 'America/Chicago', '2026-03-04 11:00:00+00', '2026-03-05 02:00:00+00', 11, '{"name": "weekday 2026-03-04", "timezone": "America/Chicago", "start": "2026-03-04T05:00:00-06:00", "end": "2026-03-04T20:00:00-06:00", "vehicles": [{"id": "van", "count": 3, "seats": 6, "wheelchairs": 1, "layouts": [], "features": ["lift"], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "breaks": [{"earliest": "2026-03-04T07:15:00-06:00", "latest": "2026-03-04T08:15:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.0}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "move_cost": 2.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:44:00.652386+00', '{"out_of_service": ["van-1"], "travel": "estimate"}', 'ca987ca14b924639b26bb39123cade25', '2026-03-04 14:50:00+00', '2026-03-04 13:45:00+00', false);
INSERT INTO rounds VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 18, 'weekday 2090-03-01', 'America/Chicago', '2090-03-01 11:00:00+00', '2090-03-02 02:00:00+00', 10, '{"name": "weekday 2090-03-01", "timezone": "America/Chicago", "start": "2090-03-01T05:00:00-06:00", "end": "2090-03-01T20:00:00-06:00", "vehicles": [{"id": "van", "count": 3, "seats": 6, "wheelchairs": 1, "layouts": [], "features": ["lift"], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "breaks": [{"earliest": "2090-03-01T07:15:00-06:00", "latest": "2090-03-01T08:15:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.0}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "move_cost": 2.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:44:06.162202+00', '{"out_of_service": ["van-1"], "travel": "estimate"}', 'ad4ccc62853e4f0e8c502e144a2b2c72', '2090-03-01 14:50:00+00', '2090-03-01 13:45:00+00', false);
INSERT INTO rounds VALUES ('54f033709c1746759d2964e5629b5de6', 3, 'weekday 2090-03-02', 'America/Chicago', '2090-03-02 11:00:00+00', '2090-03-03 02:00:00+00', 8, '{"name": "weekday 2090-03-02", "timezone": "America/Chicago", "start": "2090-03-02T05:00:00-06:00", "end": "2090-03-02T20:00:00-06:00", "vehicles": [{"id": "van", "count": 3, "seats": 6, "wheelchairs": 1, "layouts": [], "features": ["lift"], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "breaks": [{"earliest": "2090-03-02T07:15:00-06:00", "latest": "2090-03-02T08:15:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.0}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "move_cost": 2.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:44:11.439671+00', '{"out_of_service": [], "travel": "estimate"}', '72dd9f079908448dbf9ff5110468093b', NULL, NULL, false);
INSERT INTO rounds VALUES ('58009e6a7aff44f9a0d4c224558ea529', 5, 'today', 'America/Chicago', '2027-01-01 06:14:11+00', '2027-01-01 10:44:11+00', 2, '{"name": "today", "timezone": "America/Chicago", "start": "2027-01-01T00:14:11-06:00", "end": "2027-01-01T04:44:11-06:00", "vehicles": [{"id": "van", "count": 1, "seats": 4, "wheelchairs": 0, "layouts": [], "features": [], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "breaks": [], "break_min": 30.0, "fixed_cost": 0.0, "cost_per_duty_min": 0.0}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "move_cost": 0.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "overdue_min": 10.0, "time_limit_s": 3.0}, "under_way": [], "out_of_service": []}', '2027-01-01 06:44:11.74176+00', '{"out_of_service": [], "travel": "estimate"}', '22843b48efd5476bbffe3e01dace40d5', '2027-01-01 06:44:12+00', '2027-01-01 06:44:12+00', true);
INSERT INTO runs VALUES (1, '696abb95e8ca4ce5a14cae3479bc1d91', 2, 'solved', 3, 1, NULL, '2027-01-01 06:44:16.586996+00', '2027-01-01 06:44:00.89571+00', NULL, '2027-01-01 06:44:01.766573+00', NULL, 0.3668437079998057, 136.400223, 136.400223, 0, 8);
INSERT INTO runs VALUES (2, '696abb95e8ca4ce5a14cae3479bc1d91', 14, 'solved', 3, 1, NULL, '2027-01-01 06:44:20.283629+00', '2027-01-01 06:44:04.450363+00', NULL, '2027-01-01 06:44:05.408141+00', NULL, 0.4804522790000192, 153.648041, 153.648041, 0, 7);
INSERT INTO runs VALUES (3, 'b9a047911af4441ba25ca0cc7f157b2a', 2, 'solved', 3, 1, NULL, '2027-01-01 06:44:22.098045+00', '2027-01-01 06:44:06.401221+00', NULL, '2027-01-01 06:44:07.30316+00', NULL, 0.4095171299998128, 125.546188, 125.54618791827724, 6.509378055719557e-10, 7);
INSERT INTO runs VALUES (4, 'b9a047911af4441ba25ca0cc7f157b2a', 14, 'solved', 3, 1, NULL, '2027-01-01 06:44:25.591217+00', '2027-01-01 06:44:09.855784+00', NULL, '2027-01-01 06:44:10.895732+00', NULL, 0.49472825599991666, 142.794006, 142.79396965685794, 2.54514479107015e-07, 6);
INSERT INTO runs VALUES (5, '58009e6a7aff44f9a0d4c224558ea529', 2, 'solved', 3, 1, NULL, '2027-01-01 06:44:27.298217+00', '2027-01-01 06:44:11.837926+00', NULL, '2027-01-01 06:44:12.421774+00', NULL, 0.05808567500002937, 110.584361, 110.58436056124253, 3.967626739654221e-09, 2);
INSERT INTO standing_orders VALUES ('a', 'u-1', 'wed thu', NULL, '{"rider_id": "u-1", "pickup": {"lat": 41.9, "lon": -87.78, "label": "10 Elm St"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "appointment_time": "07:00", "return_time": "will_call", "id": "a", "weekdays": ["wed", "thu"], "except": []}');
INSERT INTO standing_orders VALUES ('b', 'u-2', 'wed thu', NULL, '{"rider_id": "u-2", "pickup": {"lat": 41.902, "lon": -87.77666666666667, "label": "20 Elm St"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "pickup_time": "06:30", "return_time": "will_call", "id": "b", "weekdays": ["wed", "thu"], "except": []}');
INSERT INTO standing_orders VALUES ('d', 'u-4', 'wed thu', NULL, '{"rider_id": "u-4", "pickup": {"lat": 41.906, "lon": -87.77, "label": "40 Elm St"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "pickup_time": "08:40", "return_time": "12:00", "id": "d", "weekdays": ["wed", "thu"], "except": []}');
INSERT INTO standing_orders VALUES ('f', 'u/6', 'wed thu', NULL, '{"rider_id": "u/6", "pickup": {"lat": 41.91, "lon": -87.76333333333334, "label": "60 Elm St"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "pickup_time": "13:00", "id": "f", "weekdays": ["wed", "thu"], "except": ["2090-03-01"]}');
INSERT INTO standing_orders VALUES ('e', 'u-5', 'wed thu', '2095-12-31', '{"rider_id": "u-5", "pickup": {"lat": 41.908, "lon": -87.76666666666667, "label": "50 Elm St"}, "dropoff": {"lat": 41.8723, "lon": -87.7634, "label": "Dialysis center"}, "pickup_time": "10:30", "id": "e", "weekdays": ["wed", "thu"], "until": "2095-12-31", "except": []}');
INSERT INTO standing_orders VALUES ('c', 'u-3', 'wed thu', NULL, '{"rider_id": "u-3", "pickup": {"lat": 41.903999999999996, "lon": -87.77333333333334, "label": "30 Elm St"}, "dropoff": {"lat": 41.918, "lon": -87.742, "label": "Market"}, "pickup_time": "06:50", "id": "c", "weekdays": ["wed", "thu"], "from": "2026-01-01", "except": []}');
INSERT INTO tallies VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'cancellation', 10, 1);
INSERT INTO tallies VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'denial', 9, 1);
INSERT INTO tallies VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'denial_without_offer', 10, 1);
INSERT INTO tallies VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'cancellation', 10, 1);
INSERT INTO tallies VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'denial', 9, 1);
INSERT INTO tallies VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'denial_without_offer', 10, 1);
INSERT INTO tallies VALUES ('54f033709c1746759d2964e5629b5de6', 'cancellation', 6, 1);
INSERT INTO template_rounds VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'weekday', '2026-03-04');
INSERT INTO template_rounds VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'weekday', '2090-03-01');
INSERT INTO template_rounds VALUES ('54f033709c1746759d2964e5629b5de6', 'weekday', '2090-03-02');
INSERT INTO templates VALUES ('weekday', '{"name": "", "timezone": "America/Chicago", "start": "2026-03-04T05:00:00-06:00", "end": "2026-03-04T20:00:00-06:00", "vehicles": [{"id": "van", "count": 3, "seats": 6, "wheelchairs": 1, "layouts": [], "features": ["lift"], "start": {"lat": 41.8871, "lon": -87.7744, "label": "Depot"}, "breaks": [{"earliest": "2026-03-04T07:15:00-06:00", "latest": "2026-03-04T08:15:00-06:00", "duration_min": 10.0}], "break_min": 30.0, "fixed_cost": 30.0, "cost_per_duty_min": 0.0}], "policy": {"cost_per_min": 1.0, "cost_per_km": 0.0, "late_cost_per_min": 1.0, "unserved_cost": 10000.0, "service_min": 0.5, "ride_factor": 1.5, "ride_extra_min": 15.0, "extra_ride_cost_per_min": 0.0, "move_cost": 2.0, "promise_before_min": 5.0, "promise_after_min": 10.0, "offer_within_min": 60.0, "late_cancel_min": 120.0, "no_show_wait_min": 5.0}, "risk": {"model": "tight", "violation_probability": 0.05, "correlation": 0.0}, "travel": {"detour": 1.3, "speed_kmh": 30.0}, "replanning": {"when_stale": false, "time_limit_s": 3.0}}');
INSERT INTO timetables VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'van-1', 0, 15, '{"past": [{"kind": "pickup", "request": "order-a", "place": [41.9, -87.78, null], "sets_off": 93.23063018333333, "arrival": 97.15, "time": 97.81666666666666, "service": 0.5, "reported": true, "may_board": false}, {"kind": "pickup", "request": "order-b", "place": [41.902, -87.77666666666667, null], "sets_off": 97.6620216793527, "arrival": 98.58333333333333, "time": 99.23797831666667, "service": 0.5, "reported": true, "may_board": false}, {"kind": "no_show", "request": "order-c", "place": [41.903999999999996, -87.77333333333334, null], "sets_off": 99.73797832000137, "arrival": 100.65927248333334, "time": 100.65927248333334, "service": 0.0, "reported": true, "may_board": true}, {"kind": "dropoff", "request": "order-b", "place": [41.8723, -87.7634, null], "sets_off": 101.17257596289016, "arrival": 110.58333333333333, "time": 110.58333333333333, "service": 0.5, "reported": true, "may_board": true}, {"kind": "dropoff", "request": "order-a", "place": [41.8723, -87.7634, null], "sets_off": 111.08333333333333, "arrival": 111.08333333333333, "time": 111.08333333333333, "service": 0.5, "reported": true, "may_board": true}, {"kind": "break", "request": null, "place": [41.8723, -87.7634, null], "sets_off": 150.0, "arrival": 150.0, "time": 150.0, "service": 12.0, "reported": true, "may_board": true}, {"kind": "waypoint", "request": null, "place": [41.8725, -87.7636, null], "sets_off": 164.92790896138342, "arrival": 165.0, "time": 165.0, "service": 0.0, "reported": false, "may_board": true}], "ahead": [{"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 165.0, "arrival": 169.8188144725758, "time": 169.8188144725758, "service": 0.0, "reported": false, "may_board": true}], "now": 165.0}', '{"vehicle":"van-1","vehicle_type":"van","start_time":"2026-03-04T06:33:14-06:00","end_time":"2026-03-04T07:49:49-06:00","km":10.031819,"stops":[{"request":"order-a","kind":"pickup","arrival":"2026-03-04T06:37:49-06:00","time":"2026-03-04T06:37:49-06:00","idle_min":0.67,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-b","kind":"pickup","arrival":"2026-03-04T06:38:35-06:00","time":"2026-03-04T06:39:14-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-b","kind":"dropoff","arrival":"2026-03-04T06:50:35-06:00","time":"2026-03-04T06:50:35-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-a","kind":"dropoff","arrival":"2026-03-04T06:51:05-06:00","time":"2026-03-04T06:51:05-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2026-03-04T07:30:00-06:00","end_time":"2026-03-04T07:42:00-06:00","reported":true}]}');
INSERT INTO timetables VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'van-2', 1, 18, '{"past": [{"kind": "pickup", "request": "order-d", "place": [41.906, -87.77, null], "sets_off": 214.45443996259405, "arrival": 230.0, "time": 230.0, "service": 0.5, "reported": true, "may_board": true}], "ahead": [{"kind": "dropoff", "request": "order-d", "place": [41.918, -87.742, null], "sets_off": 230.5, "arrival": 237.45164576988023, "time": 237.45164576988023, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-a", "place": [41.8723, -87.7634, null], "sets_off": 237.95164576988023, "arrival": 251.94347348261797, "time": 270.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-a", "place": [41.9, -87.78, null], "sets_off": 270.5, "arrival": 279.26913377864975, "time": 279.26913377864975, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "e883db0c9b", "place": [41.89, -87.76, null], "sets_off": 279.76913377864975, "arrival": 284.95403254677444, "time": 324.33073386881864, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "e883db0c9b", "place": [41.8723, -87.7634, null], "sets_off": 324.83073386881864, "arrival": 330.0, "time": 330.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-d", "place": [41.918, -87.742, null], "sets_off": 330.5, "arrival": 344.49182771273775, "time": 420.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-d", "place": [41.906, -87.77, null], "sets_off": 420.5, "arrival": 427.4516457698802, "time": 427.4516457698802, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "order-f", "place": [41.91, -87.76333333333334, null], "sets_off": 427.9516457698802, "arrival": 429.79414663845034, "time": 480.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "order-f", "place": [41.918, -87.742, null], "sets_off": 480.5, "arrival": 485.63945169275394, "time": 485.63945169275394, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "file-1", "place": [41.89, -87.76, null], "sets_off": 486.13945169275394, "arrival": 495.11330123906924, "time": 540.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "file-1", "place": [41.9, -87.75, null], "sets_off": 540.5, "arrival": 544.1040972766867, "time": 544.1040972766867, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 544.6040972766867, "arrival": 551.0448055197583, "time": 551.0448055197583, "service": 0.0, "reported": false, "may_board": true}], "now": 230.0, "planned": {"past": [], "ahead": [{"kind": "pickup", "request": "order-d", "place": [41.906, -87.77, null], "sets_off": 214.45443996259405, "arrival": 220.0, "time": 220.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "order-d", "place": [41.918, -87.742, null], "sets_off": 220.5, "arrival": 227.4516457698802, "time": 227.4516457698802, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-a", "place": [41.8723, -87.7634, null], "sets_off": 227.9516457698802, "arrival": 241.94347348261797, "time": 270.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-a", "place": [41.9, -87.78, null], "sets_off": 270.5, "arrival": 279.26913377864975, "time": 279.26913377864975, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "e883db0c9b", "place": [41.89, -87.76, null], "sets_off": 279.76913377864975, "arrival": 284.95403254677444, "time": 324.33073386881864, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "e883db0c9b", "place": [41.8723, -87.7634, null], "sets_off": 324.83073386881864, "arrival": 330.0, "time": 330.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-d", "place": [41.918, -87.742, null], "sets_off": 330.5, "arrival": 344.49182771273775, "time": 420.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-d", "place": [41.906, -87.77, null], "sets_off": 420.5, "arrival": 427.4516457698802, "time": 427.4516457698802, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "order-f", "place": [41.91, -87.76333333333334, null], "sets_off": 427.9516457698802, "arrival": 429.79414663845034, "time": 480.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "order-f", "place": [41.918, -87.742, null], "sets_off": 480.5, "arrival": 485.63945169275394, "time": 485.63945169275394, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "file-1", "place": [41.89, -87.76, null], "sets_off": 486.13945169275394, "arrival": 495.11330123906924, "time": 540.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "file-1", "place": [41.9, -87.75, null], "sets_off": 540.5, "arrival": 544.1040972766867, "time": 544.1040972766867, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 544.6040972766867, "arrival": 551.0448055197583, "time": 551.0448055197583, "service": 0.0, "reported": false, "may_board": true}], "now": 165.0}, "steps": [[["order-d", "picked_up"], 165.0, 230.0]], "previous": null}', '{"vehicle":"van-2","vehicle_type":"van","start_time":"2026-03-04T08:34:27-06:00","end_time":"2026-03-04T14:11:03-06:00","km":46.278207,"stops":[{"request":"order-d","kind":"pickup","arrival":"2026-03-04T08:50:00-06:00","time":"2026-03-04T08:50:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-d","kind":"dropoff","arrival":"2026-03-04T08:57:27-06:00","time":"2026-03-04T08:57:27-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"return-a","kind":"pickup","arrival":"2026-03-04T09:30:00-06:00","time":"2026-03-04T09:30:00-06:00","idle_min":18.06,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"return-a","kind":"dropoff","arrival":"2026-03-04T09:39:16-06:00","time":"2026-03-04T09:39:16-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"e883db0c9b","kind":"pickup","arrival":"2026-03-04T10:24:20-06:00","time":"2026-03-04T10:24:20-06:00","idle_min":39.38,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"e883db0c9b","kind":"dropoff","arrival":"2026-03-04T10:30:00-06:00","time":"2026-03-04T10:30:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"return-d","kind":"pickup","arrival":"2026-03-04T12:00:00-06:00","time":"2026-03-04T12:00:00-06:00","idle_min":75.51,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"return-d","kind":"dropoff","arrival":"2026-03-04T12:07:27-06:00","time":"2026-03-04T12:07:27-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"order-f","kind":"pickup","arrival":"2026-03-04T13:00:00-06:00","time":"2026-03-04T13:00:00-06:00","idle_min":50.21,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"order-f","kind":"dropoff","arrival":"2026-03-04T13:05:38-06:00","time":"2026-03-04T13:05:38-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"file-1","kind":"pickup","arrival":"2026-03-04T14:00:00-06:00","time":"2026-03-04T14:00:00-06:00","idle_min":44.89,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"file-1","kind":"dropoff","arrival":"2026-03-04T14:04:06-06:00","time":"2026-03-04T14:04:06-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}');
INSERT INTO timetables VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'van-1', 0, 15, '{"past": [{"kind": "pickup", "request": "order-a", "place": [41.9, -87.78, null], "sets_off": 93.23063018333333, "arrival": 97.15, "time": 97.81666666666666, "service": 0.5, "reported": true, "may_board": false}, {"kind": "pickup", "request": "order-b", "place": [41.902, -87.77666666666667, null], "sets_off": 97.6620216793527, "arrival": 98.58333333333333, "time": 99.23797831666667, "service": 0.5, "reported": true, "may_board": false}, {"kind": "no_show", "request": "order-c", "place": [41.903999999999996, -87.77333333333334, null], "sets_off": 99.73797832000137, "arrival": 100.65927248333334, "time": 100.65927248333334, "service": 0.0, "reported": true, "may_board": true}, {"kind": "dropoff", "request": "order-b", "place": [41.8723, -87.7634, null], "sets_off": 101.17257596289016, "arrival": 110.58333333333333, "time": 110.58333333333333, "service": 0.5, "reported": true, "may_board": true}, {"kind": "dropoff", "request": "order-a", "place": [41.8723, -87.7634, null], "sets_off": 111.08333333333333, "arrival": 111.08333333333333, "time": 111.08333333333333, "service": 0.5, "reported": true, "may_board": true}, {"kind": "break", "request": null, "place": [41.8723, -87.7634, null], "sets_off": 150.0, "arrival": 150.0, "time": 150.0, "service": 12.0, "reported": true, "may_board": true}, {"kind": "waypoint", "request": null, "place": [41.8725, -87.7636, null], "sets_off": 164.92790896138342, "arrival": 165.0, "time": 165.0, "service": 0.0, "reported": false, "may_board": true}], "ahead": [{"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 165.0, "arrival": 169.8188144725758, "time": 169.8188144725758, "service": 0.0, "reported": false, "may_board": true}], "now": 165.0}', '{"vehicle":"van-1","vehicle_type":"van","start_time":"2090-03-01T06:33:14-06:00","end_time":"2090-03-01T07:49:49-06:00","km":10.031819,"stops":[{"request":"order-a","kind":"pickup","arrival":"2090-03-01T06:37:49-06:00","time":"2090-03-01T06:37:49-06:00","idle_min":0.67,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-b","kind":"pickup","arrival":"2090-03-01T06:38:35-06:00","time":"2090-03-01T06:39:14-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-b","kind":"dropoff","arrival":"2090-03-01T06:50:35-06:00","time":"2090-03-01T06:50:35-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-a","kind":"dropoff","arrival":"2090-03-01T06:51:05-06:00","time":"2090-03-01T06:51:05-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[{"start_time":"2090-03-01T07:30:00-06:00","end_time":"2090-03-01T07:42:00-06:00","reported":true}]}');
INSERT INTO timetables VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'van-2', 1, 18, '{"past": [{"kind": "pickup", "request": "order-d", "place": [41.906, -87.77, null], "sets_off": 214.45443996259405, "arrival": 230.0, "time": 230.0, "service": 0.5, "reported": true, "may_board": true}], "ahead": [{"kind": "dropoff", "request": "order-d", "place": [41.918, -87.742, null], "sets_off": 230.5, "arrival": 237.45164576988023, "time": 237.45164576988023, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-a", "place": [41.8723, -87.7634, null], "sets_off": 237.95164576988023, "arrival": 251.94347348261797, "time": 270.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-a", "place": [41.9, -87.78, null], "sets_off": 270.5, "arrival": 279.26913377864975, "time": 279.26913377864975, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "7250558985", "place": [41.89, -87.76, null], "sets_off": 279.76913377864975, "arrival": 284.95403254677444, "time": 324.33073386881864, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "7250558985", "place": [41.8723, -87.7634, null], "sets_off": 324.83073386881864, "arrival": 330.0, "time": 330.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-d", "place": [41.918, -87.742, null], "sets_off": 330.5, "arrival": 344.49182771273775, "time": 420.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-d", "place": [41.906, -87.77, null], "sets_off": 420.5, "arrival": 427.4516457698802, "time": 427.4516457698802, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "file-1", "place": [41.89, -87.76, null], "sets_off": 427.9516457698802, "arrival": 433.05341277965016, "time": 540.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "file-1", "place": [41.9, -87.75, null], "sets_off": 540.5, "arrival": 544.1040972766867, "time": 544.1040972766867, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 544.6040972766867, "arrival": 551.0448055197583, "time": 551.0448055197583, "service": 0.0, "reported": false, "may_board": true}], "now": 230.0, "planned": {"past": [], "ahead": [{"kind": "pickup", "request": "order-d", "place": [41.906, -87.77, null], "sets_off": 214.45443996259405, "arrival": 220.0, "time": 220.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "order-d", "place": [41.918, -87.742, null], "sets_off": 220.5, "arrival": 227.4516457698802, "time": 227.4516457698802, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-a", "place": [41.8723, -87.7634, null], "sets_off": 227.9516457698802, "arrival": 241.94347348261797, "time": 270.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-a", "place": [41.9, -87.78, null], "sets_off": 270.5, "arrival": 279.26913377864975, "time": 279.26913377864975, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "7250558985", "place": [41.89, -87.76, null], "sets_off": 279.76913377864975, "arrival": 284.95403254677444, "time": 324.33073386881864, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "7250558985", "place": [41.8723, -87.7634, null], "sets_off": 324.83073386881864, "arrival": 330.0, "time": 330.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "return-d", "place": [41.918, -87.742, null], "sets_off": 330.5, "arrival": 344.49182771273775, "time": 420.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "return-d", "place": [41.906, -87.77, null], "sets_off": 420.5, "arrival": 427.4516457698802, "time": 427.4516457698802, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "file-1", "place": [41.89, -87.76, null], "sets_off": 427.9516457698802, "arrival": 433.05341277965016, "time": 540.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "file-1", "place": [41.9, -87.75, null], "sets_off": 540.5, "arrival": 544.1040972766867, "time": 544.1040972766867, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 544.6040972766867, "arrival": 551.0448055197583, "time": 551.0448055197583, "service": 0.0, "reported": false, "may_board": true}], "now": 165.0}, "steps": [[["order-d", "picked_up"], 165.0, 230.0]], "previous": null}', '{"vehicle":"van-2","vehicle_type":"van","start_time":"2090-03-01T08:34:27-06:00","end_time":"2090-03-01T14:11:03-06:00","km":40.851189,"stops":[{"request":"order-d","kind":"pickup","arrival":"2090-03-01T08:50:00-06:00","time":"2090-03-01T08:50:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"order-d","kind":"dropoff","arrival":"2090-03-01T08:57:27-06:00","time":"2090-03-01T08:57:27-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"return-a","kind":"pickup","arrival":"2090-03-01T09:30:00-06:00","time":"2090-03-01T09:30:00-06:00","idle_min":18.06,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"return-a","kind":"dropoff","arrival":"2090-03-01T09:39:16-06:00","time":"2090-03-01T09:39:16-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"7250558985","kind":"pickup","arrival":"2090-03-01T10:24:20-06:00","time":"2090-03-01T10:24:20-06:00","idle_min":39.38,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"7250558985","kind":"dropoff","arrival":"2090-03-01T10:30:00-06:00","time":"2090-03-01T10:30:00-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"return-d","kind":"pickup","arrival":"2090-03-01T12:00:00-06:00","time":"2090-03-01T12:00:00-06:00","idle_min":75.51,"late_min":0.0,"on_board":2,"risk":0.0,"state":"planned","overdue":false},{"request":"return-d","kind":"dropoff","arrival":"2090-03-01T12:07:27-06:00","time":"2090-03-01T12:07:27-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"file-1","kind":"pickup","arrival":"2090-03-01T14:00:00-06:00","time":"2090-03-01T14:00:00-06:00","idle_min":106.95,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"file-1","kind":"dropoff","arrival":"2090-03-01T14:04:06-06:00","time":"2090-03-01T14:04:06-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}');
INSERT INTO timetables VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'van-1', 0, 5, '{"past": [{"kind": "pickup", "request": "aboard", "place": [41.8871, -87.7744, null], "sets_off": 30.0, "arrival": 30.016666666666666, "time": 30.016666666666666, "service": 0.5, "reported": true, "may_board": true}], "ahead": [{"kind": "dropoff", "request": "aboard", "place": [42.05, -87.68, null], "sets_off": 30.516666666666666, "arrival": 81.79770756515006, "time": 81.79770756515006, "service": 0.5, "reported": false, "may_board": true}, {"kind": "pickup", "request": "later", "place": [41.918, -87.742, null], "sets_off": 82.29770756515006, "arrival": 122.71895661262467, "time": 150.0, "service": 0.5, "reported": false, "may_board": true}, {"kind": "dropoff", "request": "later", "place": [41.8723, -87.7634, null], "sets_off": 150.5, "arrival": 164.49182771273775, "time": 164.49182771273775, "service": 0.5, "reported": false, "may_board": true}, {"kind": "return", "request": null, "place": [41.8871, -87.7744, null], "sets_off": 164.99182771273775, "arrival": 169.88207061528453, "time": 169.88207061528453, "service": 0.0, "reported": false, "may_board": true}], "now": 30.016666666666666}', '{"vehicle":"van-1","vehicle_type":"van","start_time":"2027-01-01T00:44:11-06:00","end_time":"2027-01-01T03:04:04-06:00","km":55.29218,"stops":[{"request":"aboard","kind":"pickup","arrival":"2027-01-01T00:44:12-06:00","time":"2027-01-01T00:44:12-06:00","idle_min":0.0,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"aboard","kind":"dropoff","arrival":"2027-01-01T01:35:59-06:00","time":"2027-01-01T01:35:59-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false},{"request":"later","kind":"pickup","arrival":"2027-01-01T02:44:11-06:00","time":"2027-01-01T02:44:11-06:00","idle_min":27.28,"late_min":0.0,"on_board":1,"risk":0.0,"state":"planned","overdue":false},{"request":"later","kind":"dropoff","arrival":"2027-01-01T02:58:41-06:00","time":"2027-01-01T02:58:41-06:00","idle_min":0.0,"late_min":0.0,"on_board":0,"risk":0.0,"state":"planned","overdue":false}],"breaks":[]}');
INSERT INTO upload_choices VALUES ('9f43ca4c8241d5fc9256353c24998b132b84da31fda409be2282efb126946a38', '{"columns": {"id": "Member", "name": "Called", "lat": "Y", "lon": "X"}}');
INSERT INTO upload_choices VALUES ('cf2be78e26bcde42da9a710554ab07efae801a07d42c17d325ec51cd99da87da', '{"columns": {"id": "Ref", "pickup_lat": "From Y", "pickup_lon": "From X", "dropoff_lat": "To Y", "dropoff_lon": "To X", "pickup_time": "Ready"}}');
INSERT INTO webhook_endpoints VALUES ('afc179fa', 'http://127.0.0.1:32783/hooks', 'whsec_F2QRgfPZKn2koFX32ChHDjS4M7I0j4cW/cM6PsottUY=', '["round.solved", "round.failed", "pickup.promised", "pickup.changed", "pickup.approaching", "pickup.arrived", "pickup.cancelled"]', 4, 20, '2027-01-01 06:43:58.38406+00', '2027-01-01 06:44:28.309107+00', false);
INSERT INTO webhook_messages VALUES (1, 'msg_4cf234ec827247f6b27459593ca4ef07', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', '', '{"type": "round.solved", "timestamp": "2027-01-01T06:44:01.788170+00:00", "data": {"id": "696abb95e8ca4ce5a14cae3479bc1d91", "name": "weekday 2026-03-04", "state": "solved", "stale": false, "error": null, "objective": 136.400223, "bound": 136.400223, "gap": 0.0, "served": 8, "most_served": null, "request_count": 10, "vehicles_used": 1, "has_plan": true, "seconds": 0.3668437079998057, "time_limit_s": 3.0, "attempts": 1, "run": 1, "version": 2, "timezone": "America/Chicago", "start": "2026-03-04T05:00:00-06:00", "end": "2026-03-04T20:00:00-06:00", "created_at": "2027-01-01T00:44:00.652386-06:00"}}', '2027-01-01 06:44:01.78817+00', '2027-01-01 06:44:24.794147+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (2, 'msg_694234ee1151473ba299bac21ae52f7a', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-a', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-a", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:37:09-06:00", "dropoff_time": "2026-03-04T06:50:25-06:00", "promised_from": "2026-03-04T06:32:09-06:00", "promised_until": "2026-03-04T06:47:09-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-1"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:24.794173+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (3, 'msg_3a59e01a4a1e470ba47d107b1aeeee66', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-b', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:38:35-06:00", "dropoff_time": "2026-03-04T06:49:55-06:00", "promised_from": "2026-03-04T06:33:35-06:00", "promised_until": "2026-03-04T06:45:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-2"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:24.794177+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (4, 'msg_66a363ff1f0649b6bdef6a919e09f5cc', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-c', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-c", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:40:00-06:00", "dropoff_time": "2026-03-04T07:04:54-06:00", "promised_from": "2026-03-04T06:40:00-06:00", "promised_until": "2026-03-04T06:50:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-3"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:31.235702+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (5, 'msg_533a4198ebcd427e8993bf78dddff611', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-d', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-d", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T08:40:00-06:00", "dropoff_time": "2026-03-04T08:47:27-06:00", "promised_from": "2026-03-04T08:40:00-06:00", "promised_until": "2026-03-04T08:50:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:31.235803+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (24, 'msg_1c6170bfd82643b4be2280d4de8057e4', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', '', '{"type": "round.solved", "timestamp": "2027-01-01T06:44:07.326274+00:00", "data": {"id": "b9a047911af4441ba25ca0cc7f157b2a", "name": "weekday 2090-03-01", "state": "solved", "stale": false, "error": null, "objective": 125.546188, "bound": 125.54618791827724, "gap": 6.509378055719557e-10, "served": 7, "most_served": null, "request_count": 9, "vehicles_used": 1, "has_plan": true, "seconds": 0.4095171299998128, "time_limit_s": 3.0, "attempts": 1, "run": 3, "version": 2, "timezone": "America/Chicago", "start": "2090-03-01T05:00:00-06:00", "end": "2090-03-01T20:00:00-06:00", "created_at": "2027-01-01T00:44:06.162202-06:00"}}', '2027-01-01 06:44:07.326274+00', '2027-01-01 06:44:31.32749+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (12, 'msg_843d801c92674b38933c20f74beeb114', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-a', '{"type": "pickup.arrived", "timestamp": "2027-01-01T06:44:02.925085+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-a", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:37:09-06:00", "dropoff_time": "2026-03-04T06:50:25-06:00", "promised_from": "2026-03-04T06:32:09-06:00", "promised_until": "2026-03-04T06:47:09-06:00", "stale": false, "assumed": false, "arrived_at": "2026-03-04T06:37:09-06:00", "rider_id": "u-1"}}', '2027-01-01 06:44:02.925085+00', '2027-01-01 06:44:02.925085+00', 0, NULL);
INSERT INTO webhook_messages VALUES (13, 'msg_6d97a3158e5e4c9499b6d7d2fb606e5f', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-b', '{"type": "pickup.approaching", "timestamp": "2027-01-01T06:44:02.925085+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:38:35-06:00", "dropoff_time": "2026-03-04T06:49:55-06:00", "promised_from": "2026-03-04T06:33:35-06:00", "promised_until": "2026-03-04T06:45:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-2"}}', '2027-01-01 06:44:02.925085+00', '2027-01-01 06:44:02.925085+00', 0, NULL);
INSERT INTO webhook_messages VALUES (14, 'msg_db182505ac694796892b88ed1a43d0ae', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-c', '{"type": "pickup.approaching", "timestamp": "2027-01-01T06:44:02.925085+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-c", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:40:00-06:00", "dropoff_time": "2026-03-04T07:04:54-06:00", "promised_from": "2026-03-04T06:40:00-06:00", "promised_until": "2026-03-04T06:50:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-3"}}', '2027-01-01 06:44:02.925085+00', '2027-01-01 06:44:02.925085+00', 0, NULL);
INSERT INTO webhook_messages VALUES (16, 'msg_d632b0d3829a4b00ac11172555b01fdf', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-e', '{"type": "pickup.cancelled", "timestamp": "2027-01-01T06:44:03.902334+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-e", "state": "cancelled", "vehicle": "van-1", "pickup_time": "2026-03-04T10:10:00-06:00", "dropoff_time": "2026-03-04T10:30:30-06:00", "promised_from": "2026-03-04T10:00:00-06:00", "promised_until": "2026-03-04T10:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-5"}}', '2027-01-01 06:44:03.902334+00', '2027-01-01 06:44:03.902334+00', 0, NULL);
INSERT INTO webhook_messages VALUES (17, 'msg_4680b1571e994a61b224c4358b52788c', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:03.902334+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "e883db0c9b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T10:24:20-06:00", "dropoff_time": "2026-03-04T10:30:00-06:00", "promised_from": "2026-03-04T10:10:54-06:00", "promised_until": "2026-03-04T10:25:54-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-7"}}', '2027-01-01 06:44:03.902334+00', '2027-01-01 06:44:03.902334+00', 0, NULL);
INSERT INTO webhook_messages VALUES (6, 'msg_10581b9be51d428892e8a9c419829018', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-e', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-e", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T10:00:00-06:00", "dropoff_time": "2026-03-04T10:10:51-06:00", "promised_from": "2026-03-04T10:00:00-06:00", "promised_until": "2026-03-04T10:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-5"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:31.235809+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (7, 'msg_762310ee807e461aaf2f89cdae94f2e5', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'return-d', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "return-d", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T12:00:00-06:00", "dropoff_time": "2026-03-04T12:07:27-06:00", "promised_from": "2026-03-04T12:00:00-06:00", "promised_until": "2026-03-04T12:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:31.235814+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (8, 'msg_a8655ac8d3124eeda97fb3390ab60407', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-f', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-f", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T13:00:00-06:00", "dropoff_time": "2026-03-04T13:05:38-06:00", "promised_from": "2026-03-04T13:00:00-06:00", "promised_until": "2026-03-04T13:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u/6"}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:31.235819+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (9, 'msg_5799353cfab5417089a443bf0437d892', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'file-1', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:01.935893+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "file-1", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T14:00:00-06:00", "dropoff_time": "2026-03-04T14:04:06-06:00", "promised_from": "2026-03-04T14:00:00-06:00", "promised_until": "2026-03-04T14:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": null}}', '2027-01-01 06:44:01.935893+00', '2027-01-01 06:44:31.235825+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (10, 'msg_48be1ea3a9eb445f9094a9832065079b', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-e', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:02.283357+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-e", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T10:10:00-06:00", "dropoff_time": "2026-03-04T10:30:30-06:00", "promised_from": "2026-03-04T10:00:00-06:00", "promised_until": "2026-03-04T10:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-5"}}', '2027-01-01 06:44:02.283357+00', '2027-01-01 06:44:02.283357+00', 0, NULL);
INSERT INTO webhook_messages VALUES (15, 'msg_17678cf9d0bd458a9e6b4278b5a4a4ca', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-b', '{"type": "pickup.arrived", "timestamp": "2027-01-01T06:44:03.180886+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T06:39:14-06:00", "dropoff_time": "2026-03-04T06:50:34-06:00", "promised_from": "2026-03-04T06:33:35-06:00", "promised_until": "2026-03-04T06:45:00-06:00", "stale": false, "assumed": false, "arrived_at": "2026-03-04T06:38:35-06:00", "rider_id": "u-2"}}', '2027-01-01 06:44:03.180886+00', '2027-01-01 06:44:03.180886+00', 0, NULL);
INSERT INTO webhook_messages VALUES (18, 'msg_dfc2754ed3304ac7b9fa17a48d47cc06', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-d', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:04.353985+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-d", "state": "assigned", "vehicle": "van-2", "pickup_time": "2026-03-04T08:40:00-06:00", "dropoff_time": "2026-03-04T08:47:27-06:00", "promised_from": "2026-03-04T08:40:00-06:00", "promised_until": "2026-03-04T08:50:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:04.353985+00', '2027-01-01 06:44:04.353985+00', 0, NULL);
INSERT INTO webhook_messages VALUES (19, 'msg_6eb08784f62c4783b0d6b1ef75e4a3db', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:04.353985+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "e883db0c9b", "state": "assigned", "vehicle": "van-2", "pickup_time": "2026-03-04T10:24:20-06:00", "dropoff_time": "2026-03-04T10:30:00-06:00", "promised_from": "2026-03-04T10:10:54-06:00", "promised_until": "2026-03-04T10:25:54-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-7"}}', '2027-01-01 06:44:04.353985+00', '2027-01-01 06:44:04.353985+00', 0, NULL);
INSERT INTO webhook_messages VALUES (20, 'msg_cc340102a7914f2eb6be4411dae80fb4', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'return-d', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:04.353985+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "return-d", "state": "assigned", "vehicle": "van-2", "pickup_time": "2026-03-04T12:00:00-06:00", "dropoff_time": "2026-03-04T12:07:27-06:00", "promised_from": "2026-03-04T12:00:00-06:00", "promised_until": "2026-03-04T12:10:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:04.353985+00', '2027-01-01 06:44:04.353985+00', 0, NULL);
INSERT INTO webhook_messages VALUES (21, 'msg_48e8a35ff246411bacceb77b405d9523', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'order-f', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:04.353985+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "order-f", "state": "assigned", "vehicle": "van-2", "pickup_time": "2026-03-04T13:00:00-06:00", "dropoff_time": "2026-03-04T13:05:38-06:00", "promised_from": "2026-03-04T13:00:00-06:00", "promised_until": "2026-03-04T13:10:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u/6"}}', '2027-01-01 06:44:04.353985+00', '2027-01-01 06:44:04.353985+00', 0, NULL);
INSERT INTO webhook_messages VALUES (22, 'msg_73075c406c0f45c5992ea825fb10fd00', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'file-1', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:04.353985+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "file-1", "state": "assigned", "vehicle": "van-2", "pickup_time": "2026-03-04T14:00:00-06:00", "dropoff_time": "2026-03-04T14:04:06-06:00", "promised_from": "2026-03-04T14:00:00-06:00", "promised_until": "2026-03-04T14:10:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": null}}', '2027-01-01 06:44:04.353985+00', '2027-01-01 06:44:04.353985+00', 0, NULL);
INSERT INTO webhook_messages VALUES (23, 'msg_c79eb88db9c74e489cb90d79106993c9', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', '', '{"type": "round.solved", "timestamp": "2027-01-01T06:44:05.438400+00:00", "data": {"id": "696abb95e8ca4ce5a14cae3479bc1d91", "name": "weekday 2026-03-04", "state": "solved", "stale": false, "error": null, "objective": 153.648041, "bound": 153.648041, "gap": 0.0, "served": 7, "most_served": null, "request_count": 11, "vehicles_used": 2, "has_plan": true, "seconds": 0.4804522790000192, "time_limit_s": 3.0, "attempts": 1, "run": 2, "version": 14, "timezone": "America/Chicago", "start": "2026-03-04T05:00:00-06:00", "end": "2026-03-04T20:00:00-06:00", "created_at": "2027-01-01T00:44:00.652386-06:00"}}', '2027-01-01 06:44:05.4384+00', '2027-01-01 06:44:05.4384+00', 0, NULL);
INSERT INTO webhook_messages VALUES (11, 'msg_3956636c2f304072bc4b8b496ed87548', 'afc179fa', '696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:02.283357+00:00", "data": {"round": "696abb95e8ca4ce5a14cae3479bc1d91", "request": "e883db0c9b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2026-03-04T10:15:54-06:00", "dropoff_time": "2026-03-04T10:30:00-06:00", "promised_from": "2026-03-04T10:10:54-06:00", "promised_until": "2026-03-04T10:25:54-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-7"}}', '2027-01-01 06:44:02.283357+00', '2027-01-01 06:44:31.235831+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (25, 'msg_4af32a4a3037436083cda5c33698009f', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-a', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-a", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:37:09-06:00", "dropoff_time": "2090-03-01T06:50:25-06:00", "promised_from": "2090-03-01T06:32:09-06:00", "promised_until": "2090-03-01T06:47:09-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-1"}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:31.327512+00', 3, 'HTTP 500');
INSERT INTO webhook_messages VALUES (27, 'msg_37c83940eaa54444930e2548e2728029', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-c', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-c", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:40:00-06:00", "dropoff_time": "2090-03-01T07:04:54-06:00", "promised_from": "2090-03-01T06:40:00-06:00", "promised_until": "2090-03-01T06:50:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-3"}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:20.65885+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (28, 'msg_9dda7b1544024243899f5cd05d7dbb95', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-d', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-d", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T08:40:00-06:00", "dropoff_time": "2090-03-01T08:47:27-06:00", "promised_from": "2090-03-01T08:40:00-06:00", "promised_until": "2090-03-01T08:50:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:20.794181+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (29, 'msg_8a37176d3e594916b84015839464c2f6', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-e', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-e", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T10:00:00-06:00", "dropoff_time": "2090-03-01T10:10:51-06:00", "promised_from": "2090-03-01T10:00:00-06:00", "promised_until": "2090-03-01T10:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-5"}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:20.794185+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (30, 'msg_34d1435c5054441f95238760e5a246a1', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'return-d', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "return-d", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T12:00:00-06:00", "dropoff_time": "2090-03-01T12:07:27-06:00", "promised_from": "2090-03-01T12:00:00-06:00", "promised_until": "2090-03-01T12:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:27.235835+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (31, 'msg_264d48340ad941adbc4a05e953dd6a01', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'file-1', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "file-1", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T14:00:00-06:00", "dropoff_time": "2090-03-01T14:04:06-06:00", "promised_from": "2090-03-01T14:00:00-06:00", "promised_until": "2090-03-01T14:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": null}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:27.327516+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (32, 'msg_bee8a171ca7d4f9f98330762b20030fd', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-e', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:07.618757+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-e", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T10:10:00-06:00", "dropoff_time": "2090-03-01T10:30:30-06:00", "promised_from": "2090-03-01T10:00:00-06:00", "promised_until": "2090-03-01T10:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-5"}}', '2027-01-01 06:44:07.618757+00', '2027-01-01 06:44:07.618757+00', 0, NULL);
INSERT INTO webhook_messages VALUES (34, 'msg_a98dec164e7941ec8ec62ebc9b6bf369', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-a', '{"type": "pickup.arrived", "timestamp": "2027-01-01T06:44:08.168217+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-a", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:37:09-06:00", "dropoff_time": "2090-03-01T06:50:25-06:00", "promised_from": "2090-03-01T06:32:09-06:00", "promised_until": "2090-03-01T06:47:09-06:00", "stale": false, "assumed": false, "arrived_at": "2090-03-01T06:37:09-06:00", "rider_id": "u-1"}}', '2027-01-01 06:44:08.168217+00', '2027-01-01 06:44:08.168217+00', 0, NULL);
INSERT INTO webhook_messages VALUES (35, 'msg_60691d44c40d419e925d58e482b8ad2d', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-b', '{"type": "pickup.approaching", "timestamp": "2027-01-01T06:44:08.168217+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:38:35-06:00", "dropoff_time": "2090-03-01T06:49:55-06:00", "promised_from": "2090-03-01T06:33:35-06:00", "promised_until": "2090-03-01T06:45:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-2"}}', '2027-01-01 06:44:08.168217+00', '2027-01-01 06:44:08.168217+00', 0, NULL);
INSERT INTO webhook_messages VALUES (36, 'msg_dace72ea452d468d9bfa4911e47bc46a', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-c', '{"type": "pickup.approaching", "timestamp": "2027-01-01T06:44:08.168217+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-c", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:40:00-06:00", "dropoff_time": "2090-03-01T07:04:54-06:00", "promised_from": "2090-03-01T06:40:00-06:00", "promised_until": "2090-03-01T06:50:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-3"}}', '2027-01-01 06:44:08.168217+00', '2027-01-01 06:44:08.168217+00', 0, NULL);
INSERT INTO webhook_messages VALUES (37, 'msg_ad9ec1104c2f434fb117269bf67a1d17', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-b', '{"type": "pickup.arrived", "timestamp": "2027-01-01T06:44:08.430670+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:39:14-06:00", "dropoff_time": "2090-03-01T06:50:34-06:00", "promised_from": "2090-03-01T06:33:35-06:00", "promised_until": "2090-03-01T06:45:00-06:00", "stale": false, "assumed": false, "arrived_at": "2090-03-01T06:38:35-06:00", "rider_id": "u-2"}}', '2027-01-01 06:44:08.43067+00', '2027-01-01 06:44:08.43067+00', 0, NULL);
INSERT INTO webhook_messages VALUES (38, 'msg_ce0f4dfeefab45588bb5a3b1bb5b4a0a', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-e', '{"type": "pickup.cancelled", "timestamp": "2027-01-01T06:44:09.414169+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-e", "state": "cancelled", "vehicle": "van-1", "pickup_time": "2090-03-01T10:10:00-06:00", "dropoff_time": "2090-03-01T10:30:30-06:00", "promised_from": "2090-03-01T10:00:00-06:00", "promised_until": "2090-03-01T10:10:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-5"}}', '2027-01-01 06:44:09.414169+00', '2027-01-01 06:44:09.414169+00', 0, NULL);
INSERT INTO webhook_messages VALUES (39, 'msg_96f8bf4088cc473a912267065d7b0121', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', '7250558985', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:09.414169+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "7250558985", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T10:24:20-06:00", "dropoff_time": "2090-03-01T10:30:00-06:00", "promised_from": "2090-03-01T10:10:54-06:00", "promised_until": "2090-03-01T10:25:54-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-7"}}', '2027-01-01 06:44:09.414169+00', '2027-01-01 06:44:09.414169+00', 0, NULL);
INSERT INTO webhook_messages VALUES (40, 'msg_d89d17dc3edd434ca04ed4298864517f', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-d', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:09.760752+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-d", "state": "assigned", "vehicle": "van-2", "pickup_time": "2090-03-01T08:40:00-06:00", "dropoff_time": "2090-03-01T08:47:27-06:00", "promised_from": "2090-03-01T08:40:00-06:00", "promised_until": "2090-03-01T08:50:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:09.760752+00', '2027-01-01 06:44:09.760752+00', 0, NULL);
INSERT INTO webhook_messages VALUES (41, 'msg_751758f41dab4fd8afd6658761956bc3', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', '7250558985', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:09.760752+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "7250558985", "state": "assigned", "vehicle": "van-2", "pickup_time": "2090-03-01T10:24:20-06:00", "dropoff_time": "2090-03-01T10:30:00-06:00", "promised_from": "2090-03-01T10:10:54-06:00", "promised_until": "2090-03-01T10:25:54-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-7"}}', '2027-01-01 06:44:09.760752+00', '2027-01-01 06:44:09.760752+00', 0, NULL);
INSERT INTO webhook_messages VALUES (42, 'msg_7247cab8891148f2bd5791b6884f39f9', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'return-d', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:09.760752+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "return-d", "state": "assigned", "vehicle": "van-2", "pickup_time": "2090-03-01T12:00:00-06:00", "dropoff_time": "2090-03-01T12:07:27-06:00", "promised_from": "2090-03-01T12:00:00-06:00", "promised_until": "2090-03-01T12:10:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:09.760752+00', '2027-01-01 06:44:09.760752+00', 0, NULL);
INSERT INTO webhook_messages VALUES (43, 'msg_24744db37a2c4733bc9809514873e455', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'file-1', '{"type": "pickup.changed", "timestamp": "2027-01-01T06:44:09.760752+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "file-1", "state": "assigned", "vehicle": "van-2", "pickup_time": "2090-03-01T14:00:00-06:00", "dropoff_time": "2090-03-01T14:04:06-06:00", "promised_from": "2090-03-01T14:00:00-06:00", "promised_until": "2090-03-01T14:10:00-06:00", "stale": true, "assumed": false, "arrived_at": null, "rider_id": null}}', '2027-01-01 06:44:09.760752+00', '2027-01-01 06:44:09.760752+00', 0, NULL);
INSERT INTO webhook_messages VALUES (44, 'msg_6243037f926e495a945c61f50a59d50b', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', '', '{"type": "round.solved", "timestamp": "2027-01-01T06:44:10.907372+00:00", "data": {"id": "b9a047911af4441ba25ca0cc7f157b2a", "name": "weekday 2090-03-01", "state": "solved", "stale": false, "error": null, "objective": 142.794006, "bound": 142.79396965685794, "gap": 2.54514479107015e-07, "served": 6, "most_served": null, "request_count": 10, "vehicles_used": 2, "has_plan": true, "seconds": 0.49472825599991666, "time_limit_s": 3.0, "attempts": 1, "run": 4, "version": 14, "timezone": "America/Chicago", "start": "2090-03-01T05:00:00-06:00", "end": "2090-03-01T20:00:00-06:00", "created_at": "2027-01-01T00:44:06.162202-06:00"}}', '2027-01-01 06:44:10.907372+00', '2027-01-01 06:44:10.907372+00', 0, NULL);
INSERT INTO webhook_messages VALUES (26, 'msg_cd5606704bca4e329fd2dc1e5100f19e', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', 'order-b', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.459417+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "order-b", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T06:38:35-06:00", "dropoff_time": "2090-03-01T06:49:55-06:00", "promised_from": "2090-03-01T06:33:35-06:00", "promised_until": "2090-03-01T06:45:00-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-2"}}', '2027-01-01 06:44:07.459417+00', '2027-01-01 06:44:20.65886+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (33, 'msg_a090291fb66a49cc8d29d7a4ee6e678a', 'afc179fa', 'b9a047911af4441ba25ca0cc7f157b2a', '7250558985', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:07.618757+00:00", "data": {"round": "b9a047911af4441ba25ca0cc7f157b2a", "request": "7250558985", "state": "assigned", "vehicle": "van-1", "pickup_time": "2090-03-01T10:15:54-06:00", "dropoff_time": "2090-03-01T10:30:00-06:00", "promised_from": "2090-03-01T10:10:54-06:00", "promised_until": "2090-03-01T10:25:54-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-7"}}', '2027-01-01 06:44:07.618757+00', '2027-01-01 06:44:27.327519+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (45, 'msg_7eeebe96012643afb5704ed093119cb1', 'afc179fa', '54f033709c1746759d2964e5629b5de6', 'order-c', '{"type": "pickup.cancelled", "timestamp": "2027-01-01T06:44:11.546292+00:00", "data": {"round": "54f033709c1746759d2964e5629b5de6", "request": "order-c", "state": "cancelled", "vehicle": null, "pickup_time": null, "dropoff_time": null, "promised_from": null, "promised_until": null, "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-3"}}', '2027-01-01 06:44:11.546292+00', '2027-01-01 06:44:27.327522+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (46, 'msg_a3dc862f13724fd3afe13d6f8bb16d1f', 'afc179fa', '58009e6a7aff44f9a0d4c224558ea529', '', '{"type": "round.solved", "timestamp": "2027-01-01T06:44:12.445993+00:00", "data": {"id": "58009e6a7aff44f9a0d4c224558ea529", "name": "today", "state": "solved", "stale": false, "error": null, "objective": 110.584361, "bound": 110.58436056124253, "gap": 3.967626739654221e-09, "served": 2, "most_served": null, "request_count": 2, "vehicles_used": 1, "has_plan": true, "seconds": 0.05808567500002937, "time_limit_s": 3.0, "attempts": 1, "run": 5, "version": 2, "timezone": "America/Chicago", "start": "2027-01-01T00:14:11-06:00", "end": "2027-01-01T04:44:11-06:00", "created_at": "2027-01-01T00:44:11.741760-06:00"}}', '2027-01-01 06:44:12.445993+00', '2027-01-01 06:44:27.327526+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (47, 'msg_24aa222c5b764cee95849350029ee8e4', 'afc179fa', '58009e6a7aff44f9a0d4c224558ea529', 'aboard', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:12.582890+00:00", "data": {"round": "58009e6a7aff44f9a0d4c224558ea529", "request": "aboard", "state": "assigned", "vehicle": "van-1", "pickup_time": "2027-01-01T00:44:11-06:00", "dropoff_time": "2027-01-01T01:35:58-06:00", "promised_from": "2027-01-01T00:39:11-06:00", "promised_until": "2027-01-01T00:54:11-06:00", "stale": false, "assumed": true, "arrived_at": null, "rider_id": "u-4"}}', '2027-01-01 06:44:12.58289+00', '2027-01-01 06:44:27.32753+00', 2, 'HTTP 500');
INSERT INTO webhook_messages VALUES (48, 'msg_c36c05500d62468b8ba63d6b3195c28f', 'afc179fa', '58009e6a7aff44f9a0d4c224558ea529', 'later', '{"type": "pickup.promised", "timestamp": "2027-01-01T06:44:12.582890+00:00", "data": {"round": "58009e6a7aff44f9a0d4c224558ea529", "request": "later", "state": "assigned", "vehicle": "van-1", "pickup_time": "2027-01-01T02:44:11-06:00", "dropoff_time": "2027-01-01T02:58:41-06:00", "promised_from": "2027-01-01T02:44:11-06:00", "promised_until": "2027-01-01T02:54:11-06:00", "stale": false, "assumed": false, "arrived_at": null, "rider_id": "u-1"}}', '2027-01-01 06:44:12.58289+00', '2027-01-01 06:44:27.327533+00', 2, 'HTTP 500');
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-a', 'afc179fa', 'u-1', 'van-1', '2026-03-04 12:37:09+00', '2026-03-04 12:32:09+00', '2026-03-04 12:47:09+00', false, true);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-c', 'afc179fa', 'u-3', 'van-1', '2026-03-04 12:40:00+00', '2026-03-04 12:40:00+00', '2026-03-04 12:50:00+00', true, false);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-b', 'afc179fa', 'u-2', 'van-1', '2026-03-04 12:39:14+00', '2026-03-04 12:33:35+00', '2026-03-04 12:45:00+00', true, true);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-d', 'afc179fa', 'u-4', 'van-2', '2026-03-04 14:40:00+00', '2026-03-04 14:40:00+00', '2026-03-04 14:50:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'e883db0c9b', 'afc179fa', 'u-7', 'van-2', '2026-03-04 16:24:20+00', '2026-03-04 16:10:54+00', '2026-03-04 16:25:54+00', false, false);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'return-d', 'afc179fa', 'u-4', 'van-2', '2026-03-04 18:00:00+00', '2026-03-04 18:00:00+00', '2026-03-04 18:10:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'order-f', 'afc179fa', 'u/6', 'van-2', '2026-03-04 19:00:00+00', '2026-03-04 19:00:00+00', '2026-03-04 19:10:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('696abb95e8ca4ce5a14cae3479bc1d91', 'file-1', 'afc179fa', NULL, 'van-2', '2026-03-04 20:00:00+00', '2026-03-04 20:00:00+00', '2026-03-04 20:10:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-a', 'afc179fa', 'u-1', 'van-1', '2090-03-01 12:37:09+00', '2090-03-01 12:32:09+00', '2090-03-01 12:47:09+00', false, true);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-c', 'afc179fa', 'u-3', 'van-1', '2090-03-01 12:40:00+00', '2090-03-01 12:40:00+00', '2090-03-01 12:50:00+00', true, false);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-b', 'afc179fa', 'u-2', 'van-1', '2090-03-01 12:39:14+00', '2090-03-01 12:33:35+00', '2090-03-01 12:45:00+00', true, true);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'order-d', 'afc179fa', 'u-4', 'van-2', '2090-03-01 14:40:00+00', '2090-03-01 14:40:00+00', '2090-03-01 14:50:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', '7250558985', 'afc179fa', 'u-7', 'van-2', '2090-03-01 16:24:20+00', '2090-03-01 16:10:54+00', '2090-03-01 16:25:54+00', false, false);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'return-d', 'afc179fa', 'u-4', 'van-2', '2090-03-01 18:00:00+00', '2090-03-01 18:00:00+00', '2090-03-01 18:10:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('b9a047911af4441ba25ca0cc7f157b2a', 'file-1', 'afc179fa', NULL, 'van-2', '2090-03-01 20:00:00+00', '2090-03-01 20:00:00+00', '2090-03-01 20:10:00+00', false, false);
INSERT INTO webhook_pickups VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'aboard', 'afc179fa', 'u-4', 'van-1', '2027-01-01 06:44:11+00', '2027-01-01 06:39:11+00', '2027-01-01 06:54:11+00', false, false);
INSERT INTO webhook_pickups VALUES ('58009e6a7aff44f9a0d4c224558ea529', 'later', 'afc179fa', 'u-1', 'van-1', '2027-01-01 08:44:11+00', '2027-01-01 08:44:11+00', '2027-01-01 08:54:11+00', false, false);
SELECT pg_catalog.setval('places_id_seq', 84, true);
SELECT pg_catalog.setval('road_blocks_id_seq', 1, false);
SELECT pg_catalog.setval('runs_id_seq', 5, true);
SELECT pg_catalog.setval('webhook_messages_id_seq', 48, true);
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
