import { keepFiles } from "../shared/offline";

keepFiles("microtransit.driver", "./");
